/* The full check of an index file, which opening leaves out to stay constant in time. */
#include "index.h"

static bool postings_are_sound(const ww_index *index, Range postings, uint32_t language) {
    for (uint32_t i = 0; i < postings.count; i++) {
        ww_pattern pattern;
        if (ww_index_pattern(index, posting_at(index, postings.first + i), &pattern)) return false;
        if (pattern.language != language) return false;
    }
    return true;
}

static bool language_is_sound(const ww_index *index, uint32_t number) {
    ww_language language;
    Vocabulary vocabulary;
    if (ww_index_language(index, number, &language) || ww_read_vocabulary(index, number, &vocabulary))
        return false;
    uint64_t posted = vocabulary.general_postings.count;
    for (uint32_t i = 0; i < vocabulary.buckets.count; i++) {
        Symbol symbol, found;
        ww_text text;
        if (ww_read_bucket(index, vocabulary.buckets.first + i, &symbol)) return false;
        if (symbol.string == NONE) continue;
        if (ww_index_string(index, symbol.string, &text) || ww_find_symbol(index, &vocabulary, text, &found))
            return false;
        if (found.string != symbol.string || !postings_are_sound(index, symbol.postings, number)) return false;
        posted += symbol.postings.count;
    }
    return posted == language.patterns && postings_are_sound(index, vocabulary.general_postings, number);
}

static bool pattern_is_sound(const ww_index *index, uint32_t number) {
    ww_pattern pattern;
    ww_element element;
    if (ww_index_pattern(index, number, &pattern)) return false;
    for (uint32_t i = 0; i < pattern.element_count; i++)
        if (ww_index_element(index, &pattern, i, &element)) return false;
    return true;
}

ww_status ww_index_verify(const ww_index *index) {
    if (ww_crc32(index->bytes + HEADER_SIZE, index->size - HEADER_SIZE) != read_u32(index->bytes + AT_BODY_CRC))
        return WW_CORRUPT;
    ww_index_info info;
    ww_text text;
    ww_sense sense;
    ww_index_describe(index, &info);
    bool sound = info.fingerprint < info.strings;
    for (uint32_t i = 0; sound && i < info.strings; i++) sound = ww_index_string(index, i, &text) == WW_OK;
    for (uint32_t i = 0; sound && i < info.entries; i++) sound = ww_index_entry(index, i, &text) == WW_OK;
    for (uint32_t i = 0; sound && i < info.senses; i++) sound = ww_index_sense(index, i, &sense) == WW_OK;
    for (uint32_t i = 0; sound && i < info.patterns; i++) sound = pattern_is_sound(index, i);
    for (uint32_t i = 0; sound && i < info.languages; i++) sound = language_is_sound(index, i);
    return sound ? WW_OK : WW_CORRUPT;
}
