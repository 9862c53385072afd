/* Opening an index file and reading its records in place. */
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif

#include "index.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static const char MAGIC[8] = "WAYWORD\x1a";

static const uint8_t RECORD_SIZES[SECTION_COUNT] = {
    [LANGUAGES] = 24,     [BUCKETS] = 8,      [POSTINGS] = 4,    [PATTERNS] = 28,
    [SEQUENCES] = 4,      [ELEMENTS] = 16,    [CLASSES] = 4,     [THESAURUS] = 12,
    [STRING_OFFSETS] = 4, [STRING_BYTES] = 1, [ENTRY_BYTES] = 1, [ENTRY_OFFSETS] = 4,
};

enum { FLAG_SLOT = 1, FLAG_STRICT = 2, FLAG_HEAD = 4 };

const char *ww_status_text(ww_status status) {
    switch (status) {
    case WW_OK: return "no error";
    case WW_SYSTEM: return "unreadable";
    case WW_NO_MEMORY: return "out of memory";
    case WW_NOT_AN_INDEX: return "not a Wayword index";
    case WW_VERSION: return "from a newer or older version of Wayword";
    case WW_TRUNCATED: return "truncated";
    case WW_CORRUPT: return "corrupt";
    case WW_OUT_OF_RANGE: return "no item has that number";
    case WW_BAD_LATTICE:
        return "a lattice needs at most 4096 nodes, edges that run forward between them, "
               "categories below 32 and no negative cost";
    case WW_BAD_SEARCH: return "a search needs k and k_per_state from 1 to 1024 and no negative cost";
    }
    return "unknown status";
}

/* zlib's CRC-32, four bits at a time. */
uint32_t ww_crc32(const void *bytes, size_t size) {
    static const uint32_t table[16] = {
        0x00000000, 0x1db71064, 0x3b6e20c8, 0x26d930ac, 0x76dc4190, 0x6b6b51f4, 0x4db26158, 0x5005713c,
        0xedb88320, 0xf00f9344, 0xd6d6a3e8, 0xcb61b38c, 0x9b64c2b0, 0x86d3d2d4, 0xa00ae278, 0xbdbdf21c,
    };
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        crc ^= ((const uint8_t *)bytes)[i];
        crc = crc >> 4 ^ table[crc & 15];
        crc = crc >> 4 ^ table[crc & 15];
    }
    return ~crc;
}

ww_status ww_index_attach(ww_index *index, const uint8_t *bytes, size_t size) {
    if (memcmp(bytes, MAGIC, size < sizeof MAGIC ? size : sizeof MAGIC) != 0) return WW_NOT_AN_INDEX;
    /* The version comes first: another one may have another header. */
    if (size >= AT_VERSION + 4 && read_u32(bytes + AT_VERSION) != WW_FORMAT_VERSION) return WW_VERSION;
    if (size < HEADER_SIZE) return WW_TRUNCATED;
    if (ww_crc32(bytes + AT_SIZE, HEADER_SIZE - AT_SIZE) != read_u32(bytes + AT_HEADER_CRC)) return WW_CORRUPT;
    if (size != read_u32(bytes + AT_SIZE)) return size < read_u32(bytes + AT_SIZE) ? WW_TRUNCATED : WW_CORRUPT;

    index->bytes = bytes;
    index->size = size;
    for (int section = 0; section < SECTION_COUNT; section++) {
        uint32_t offset = read_u32(bytes + AT_SECTIONS + 8 * section);
        uint32_t count = read_u32(bytes + AT_SECTIONS + 8 * section + 4);
        if (offset < HEADER_SIZE || offset + (uint64_t)count * RECORD_SIZES[section] > size) return WW_CORRUPT;
        index->sections[section] = bytes + offset;
        index->counts[section] = count;
    }
    return index->counts[STRING_OFFSETS] && index->counts[ENTRY_OFFSETS] ? WW_OK : WW_CORRUPT;
}

static ww_status map_file(int file, void **bytes, size_t *size) {
    struct stat facts;
    if (fstat(file, &facts) != 0) return WW_SYSTEM;
    if (!S_ISREG(facts.st_mode) || (uint64_t)facts.st_size > UINT32_MAX) return WW_NOT_AN_INDEX;
    if (facts.st_size == 0) return WW_TRUNCATED;
    *size = (size_t)facts.st_size;
    *bytes = mmap(NULL, *size, PROT_READ, MAP_PRIVATE, file, 0);
    return *bytes == MAP_FAILED ? WW_SYSTEM : WW_OK;
}

ww_status ww_index_open(const char *path, ww_index **index) {
    *index = NULL;
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); /* a FIFO must not block */
    if (file < 0) return WW_SYSTEM;
    void *bytes = NULL;
    size_t size = 0;
    ww_status status = map_file(file, &bytes, &size);
    int cause = errno;
    close(file);
    errno = cause;
    if (status) return status;

    ww_index *opened = malloc(sizeof *opened);
    status = opened ? ww_index_attach(opened, bytes, size) : WW_NO_MEMORY;
    if (status) {
        munmap(bytes, size);
        free(opened);
        return status;
    }
    *index = opened;
    return WW_OK;
}

void ww_index_close(ww_index *index) {
    if (!index) return;
    munmap((void *)index->bytes, index->size);
    free(index);
}

/* NULL if there is no such record. */
static const uint8_t *record(const ww_index *index, enum section section, uint64_t number) {
    return number < index->counts[section] ? index->sections[section] + number * RECORD_SIZES[section] : NULL;
}

static bool holds(const ww_index *index, enum section section, uint32_t first, uint64_t count) {
    return first + count <= index->counts[section];
}

static bool is_string(const ww_index *index, uint32_t number) {
    return number < index->counts[STRING_OFFSETS] - 1;
}

void ww_index_describe(const ww_index *index, ww_index_info *info) {
    *info = (ww_index_info){
        .version = read_u32(index->bytes + AT_VERSION),
        .bytes = (uint32_t)index->size,
        .fingerprint = read_u32(index->bytes + AT_FINGERPRINT),
        .languages = index->counts[LANGUAGES],
        .patterns = index->counts[PATTERNS],
        .elements = index->counts[ELEMENTS],
        .strings = index->counts[STRING_OFFSETS] - 1,
        .senses = index->counts[THESAURUS],
        .entries = index->counts[ENTRY_OFFSETS] - 1,
    };
}

static ww_status read_text(const ww_index *index, enum section offsets, enum section bytes, uint32_t number,
                           ww_text *text) {
    if (!holds(index, offsets, number, 2)) return WW_OUT_OF_RANGE;
    const uint8_t *at = index->sections[offsets] + 4 * (size_t)number;
    uint32_t start = read_u32(at), end = read_u32(at + 4);
    if (start > end || end > index->counts[bytes]) return WW_CORRUPT;
    *text = (ww_text){(const char *)index->sections[bytes] + start, end - start};
    return WW_OK;
}

ww_status ww_index_string(const ww_index *index, uint32_t number, ww_text *text) {
    return read_text(index, STRING_OFFSETS, STRING_BYTES, number, text);
}

ww_status ww_index_entry(const ww_index *index, uint32_t number, ww_text *payload) {
    return read_text(index, ENTRY_OFFSETS, ENTRY_BYTES, number, payload);
}

ww_status ww_index_language(const ww_index *index, uint32_t number, ww_language *language) {
    const uint8_t *at = record(index, LANGUAGES, number);
    if (!at) return WW_OUT_OF_RANGE;
    *language = (ww_language){.name = read_u32(at), .patterns = read_u32(at + 4)};
    return is_string(index, language->name) ? WW_OK : WW_CORRUPT;
}

ww_status ww_index_sense(const ww_index *index, uint32_t number, ww_sense *sense) {
    const uint8_t *at = record(index, THESAURUS, number);
    if (!at) return WW_OUT_OF_RANGE;
    *sense = (ww_sense){.name = read_u32(at), .parent = read_u32(at + 4), .alter_cost = read_u32(at + 8)};
    bool leads_to_root = sense->parent < number || sense->parent == 0;
    return leads_to_root && is_string(index, sense->name) ? WW_OK : WW_CORRUPT;
}

ww_status ww_index_pattern(const ww_index *index, uint32_t number, ww_pattern *pattern) {
    const uint8_t *at = record(index, PATTERNS, number);
    if (!at) return WW_OUT_OF_RANGE;
    *pattern = (ww_pattern){
        .first_element = read_u32(at),
        .entry = read_u32(at + 4),
        .sense = read_u32(at + 8),
        .tag = read_u32(at + 12),
        .trailing_adjuncts = read_u32(at + 16),
        .prior = read_u16(at + 20),
        .language = read_u16(at + 22),
        .element_count = at[24],
        .category = at[25],
        .features_on = at[26],
        .features_off = at[27],
    };
    bool sound = pattern->prior >= 1 && pattern->category < WW_MAX_CATEGORIES &&
                 pattern->element_count >= 1 && pattern->element_count <= WW_MAX_ELEMENTS &&
                 pattern->language < index->counts[LANGUAGES] && pattern->entry <= INT32_MAX &&
                 holds(index, SEQUENCES, pattern->first_element, pattern->element_count);
    return sound ? WW_OK : WW_CORRUPT;
}

ww_status ww_index_element(const ww_index *index, const ww_pattern *pattern, uint32_t number,
                           ww_element *element) {
    if (number >= pattern->element_count) return WW_OUT_OF_RANGE;
    const uint8_t *at = record(index, SEQUENCES, (uint64_t)pattern->first_element + number);
    if (at) at = record(index, ELEMENTS, read_u32(at));
    if (!at) return WW_CORRUPT;
    if (at[12] & FLAG_SLOT) {
        *element = (ww_element){
            .is_slot = 1,
            .first_class = read_u32(at),
            .adjuncts = read_u32(at + 4),
            .class_count = read_u16(at + 8),
            .strict = (at[12] & FLAG_STRICT) != 0,
            .is_head = (at[12] & FLAG_HEAD) != 0,
            .category = at[13],
        };
        bool sound = element->category < WW_MAX_CATEGORIES &&
                     holds(index, CLASSES, element->first_class, element->class_count);
        return sound ? WW_OK : WW_CORRUPT;
    }
    *element = (ww_element){
        .symbol = read_u32(at),
        .adjuncts = read_u32(at + 4),
        .delete_cost = read_u16(at + 8),
        .alter_cost = read_u16(at + 10),
        .alter_group = at[13],
    };
    return is_string(index, element->symbol) ? WW_OK : WW_CORRUPT;
}

ww_status ww_index_class(const ww_index *index, const ww_element *slot, uint32_t number, uint32_t *sense) {
    if (number >= slot->class_count) return WW_OUT_OF_RANGE;
    const uint8_t *at = record(index, CLASSES, (uint64_t)slot->first_class + number);
    if (!at) return WW_CORRUPT;
    *sense = read_u32(at);
    return WW_OK;
}

ww_status ww_read_vocabulary(const ww_index *index, uint32_t language, Vocabulary *vocabulary) {
    const uint8_t *at = record(index, LANGUAGES, language);
    if (!at) return WW_CORRUPT;
    Range buckets = {read_u32(at + 8), read_u32(at + 12)}, general = {read_u32(at + 16), read_u32(at + 20)};
    *vocabulary = (Vocabulary){buckets, general};
    bool sound = holds(index, BUCKETS, buckets.first, buckets.count) &&
                 holds(index, POSTINGS, general.first, general.count);
    return sound ? WW_OK : WW_CORRUPT;
}

ww_status ww_read_bucket(const ww_index *index, uint32_t bucket, Symbol *symbol) {
    /* A bucket's postings end where those of the next begin. */
    if (!holds(index, BUCKETS, bucket, 2)) return WW_CORRUPT;
    const uint8_t *at = index->sections[BUCKETS] + 8 * (size_t)bucket;
    uint32_t start = read_u32(at + 4), end = read_u32(at + 12);
    *symbol = (Symbol){read_u32(at), {start, end - start}};
    return start <= end && end <= index->counts[POSTINGS] ? WW_OK : WW_CORRUPT;
}

static ww_status string_equals(const ww_index *index, uint32_t number, ww_text text, bool *equal) {
    ww_text stored;
    if (ww_index_string(index, number, &stored)) return WW_CORRUPT;
    *equal = stored.size == text.size && (text.size == 0 || memcmp(stored.bytes, text.bytes, text.size) == 0);
    return WW_OK;
}

ww_status ww_find_vocabulary(const ww_index *index, ww_text language, Vocabulary *vocabulary) {
    for (uint32_t number = 0; number < index->counts[LANGUAGES]; number++) {
        ww_language stored;
        bool equal;
        if (ww_index_language(index, number, &stored) || string_equals(index, stored.name, language, &equal))
            return WW_CORRUPT;
        if (equal) return ww_read_vocabulary(index, number, vocabulary);
    }
    *vocabulary = (Vocabulary){{0, 0}, {0, 0}};
    return WW_OK;
}

ww_status ww_find_symbol(const ww_index *index, const Vocabulary *vocabulary, ww_text text, Symbol *symbol) {
    Range buckets = vocabulary->buckets;
    uint32_t home = buckets.count ? ww_crc32(text.bytes, text.size) % buckets.count : 0;
    for (uint32_t probe = 0; probe < buckets.count; probe++) {
        bool equal;
        if (ww_read_bucket(index, buckets.first + (home + probe) % buckets.count, symbol)) return WW_CORRUPT;
        if (symbol->string == NONE) break;
        if (string_equals(index, symbol->string, text, &equal)) return WW_CORRUPT;
        if (equal) return WW_OK;
    }
    *symbol = (Symbol){NONE, {0, 0}};
    return WW_OK;
}

ww_status ww_index_knows(const ww_index *index, ww_text language, ww_text symbol, int *known) {
    Vocabulary vocabulary;
    Symbol found;
    *known = 0;
    if (ww_find_vocabulary(index, language, &vocabulary) || ww_find_symbol(index, &vocabulary, symbol, &found))
        return WW_CORRUPT;
    *known = found.string != NONE;
    return WW_OK;
}
