/* The layout of an index file. firmware_app/phrasebook/_index_writer.py writes it. */
#ifndef WW_INDEX_H
#define WW_INDEX_H

#include <stdbool.h>

#include "wayword.h"

#define NONE UINT32_MAX

enum section {
    LANGUAGES, BUCKETS, POSTINGS, PATTERNS, SEQUENCES, ELEMENTS, CLASSES, THESAURUS,
    STRING_OFFSETS, STRING_BYTES, ENTRY_BYTES, ENTRY_OFFSETS, SECTION_COUNT
};

enum {
    AT_VERSION = 8, AT_HEADER_CRC = 12, AT_SIZE = 16, AT_BODY_CRC = 20, AT_FINGERPRINT = 24, AT_SECTIONS = 28,
    HEADER_SIZE = AT_SECTIONS + 8 * SECTION_COUNT
};

struct ww_index {
    const uint8_t *bytes;
    size_t size;
    const uint8_t *sections[SECTION_COUNT];
    uint32_t counts[SECTION_COUNT];
};

typedef struct {
    uint32_t first, count;
} Range;

/* A language's symbols, and its patterns that need no particular one. */
typedef struct {
    Range buckets, general_postings;
} Vocabulary;

typedef struct {
    uint32_t string; /* NONE if the symbol is unknown, or the bucket empty */
    Range postings;
} Symbol;

/* Byte by byte, so neither alignment nor the machine's byte order matters. */
static inline uint32_t read_u16(const uint8_t *at) { return (uint32_t)at[0] | (uint32_t)at[1] << 8; }
static inline uint32_t read_u32(const uint8_t *at) { return read_u16(at) | read_u16(at + 2) << 16; }

/* For a range that came from a Vocabulary or a Symbol, and so has been checked. */
static inline uint32_t posting_at(const ww_index *index, uint32_t number) {
    return read_u32(index->sections[POSTINGS] + 4 * (size_t)number);
}

static inline bool is_mandatory(const ww_element *element) {
    return !element->is_slot && element->delete_cost >= WW_NEVER &&
           (element->alter_group == 0 || element->alter_cost >= WW_NEVER);
}

uint32_t ww_crc32(const void *bytes, size_t size);

/* Checks the header of a file held in memory, and points the index at it. */
ww_status ww_index_attach(ww_index *index, const uint8_t *bytes, size_t size);

ww_status ww_read_vocabulary(const ww_index *index, uint32_t language, Vocabulary *vocabulary);
ww_status ww_read_bucket(const ww_index *index, uint32_t bucket, Symbol *symbol);

/* An unknown language has an empty vocabulary. */
ww_status ww_find_vocabulary(const ww_index *index, ww_text language, Vocabulary *vocabulary);
ww_status ww_find_symbol(const ww_index *index, const Vocabulary *vocabulary, ww_text text, Symbol *symbol);

#endif
