/* Orders the lattice's edges, and copies out the patterns whose mandatory literals it holds. */
#include <string.h>

#include "matcher.h"

/* The distinct symbols of the lattice. */
typedef struct {
    ww_text *texts;        /* per word */
    uint32_t *first_token; /* per word */
    uint32_t *next_token;  /* per token: another of the same word */
    uint32_t *strings;     /* per word: its number in the layer at hand */
    uint32_t *table;       /* words, hashed by text at first and then by each layer's string number */
    uint32_t mask;
} Words;

static uint32_t intern_word(Matcher *m, Words *words, ww_text text) {
    uint32_t slot = ww_crc32(text.bytes, text.size) & words->mask;
    for (; words->table[slot] != NONE; slot = (slot + 1) & words->mask) {
        ww_text known = words->texts[words->table[slot]];
        if (known.size == text.size && memcmp(known.bytes, text.bytes, text.size) == 0) return words->table[slot];
    }
    words->texts[m->word_count] = text;
    return words->table[slot] = m->word_count++;
}

static void read_tokens(Matcher *m, Words *words) {
    const ww_lattice *lattice = m->lattice;
    uint32_t table_size = 16;
    while (table_size < 4 * lattice->edge_count) table_size *= 2;
    *words = (Words){
        .texts = ww_allocate(m, lattice->edge_count, sizeof(ww_text)),
        .first_token = ww_allocate_nones(m, lattice->edge_count),
        .next_token = ww_allocate_nones(m, lattice->edge_count),
        .strings = ww_allocate_nones(m, lattice->edge_count),
        .table = ww_allocate_nones(m, table_size),
        .mask = table_size - 1,
    };

    /* A counting sort by start node. Each count sits two places up, and ends one place up as a limit. */
    m->tokens = ww_allocate(m, lattice->edge_count, sizeof(Token));
    m->first_token = ww_allocate(m, lattice->node_count + 2, sizeof(uint32_t));
    for (uint32_t i = 0; i < lattice->edge_count; i++)
        if (lattice->edges[i].cost < WW_NEVER) m->first_token[lattice->edges[i].start + 2]++;
    for (uint32_t node = 0; node < lattice->node_count; node++) m->first_token[node + 2] += m->first_token[node + 1];

    size_t offset = 0;
    for (uint32_t i = 0; i < lattice->edge_count; i++) {
        const ww_edge *edge = &lattice->edges[i];
        size_t size = (size_t)edge->symbol_size;
        if (edge->cost < WW_NEVER) {
            uint32_t token = m->first_token[edge->start + 1]++;
            uint32_t word = size ? intern_word(m, words, (ww_text){lattice->symbols.bytes + offset, size}) : NONE;
            m->tokens[token] = (Token){*edge, i, word};
            if (word != NONE) {
                words->next_token[token] = words->first_token[word];
                words->first_token[word] = token;
            }
        }
        offset += size;
    }
}

static uint32_t *slot_of_string(const Words *words, uint32_t string) {
    uint32_t slot = (string * 0x9E3779B1u >> 8) & words->mask;
    while (words->table[slot] != NONE && words->strings[words->table[slot]] != string)
        slot = (slot + 1) & words->mask;
    return &words->table[slot];
}

/* The first node where the word can end if it starts no sooner than `from`; NONE if there is none. */
static uint32_t earliest_end(const Matcher *m, const Words *words, uint32_t word, uint32_t from) {
    uint32_t earliest = NONE;
    if (word == NONE) return NONE;
    for (uint32_t token = words->first_token[word]; token != NONE; token = words->next_token[token]) {
        const ww_edge *edge = &m->tokens[token].edge;
        if ((uint32_t)edge->start >= from && (uint32_t)edge->end < earliest) earliest = (uint32_t)edge->end;
    }
    return earliest;
}

static Position position_before(const ww_element *element, uint32_t word) {
    return (Position){
        .kind = element->is_slot ? SLOT : LITERAL,
        .adjuncts = element->adjuncts,
        .word = word,
        .delete_cost = (uint16_t)(element->is_slot ? WW_NEVER : element->delete_cost),
        .alter_group = (uint8_t)(element->alter_cost < WW_NEVER ? element->alter_group : 0),
        .alter_cost = (uint16_t)element->alter_cost,
        .category = (uint8_t)element->category,
        .first_class = element->first_class,
        .class_count = (uint16_t)element->class_count,
        .strict = element->strict,
        .is_head = element->is_head,
    };
}

static void consider_pattern(Matcher *m, const Words *words, uint32_t layer, uint32_t number) {
    const ww_index *index = m->layers[layer];
    Candidate candidate = {.layer = layer, .first_position = m->positions.count};
    if (ww_index_pattern(index, number, &candidate.pattern)) ww_fail(m, WW_CORRUPT);
    if (candidate.pattern.prior >= WW_NEVER) return;

    uint32_t node = 0;
    for (uint32_t i = 0; i < candidate.pattern.element_count; i++) {
        ww_element element;
        if (ww_index_element(index, &candidate.pattern, i, &element)) ww_fail(m, WW_CORRUPT);
        uint32_t word = element.is_slot ? NONE : *slot_of_string(words, element.symbol);
        if (is_mandatory(&element)) node = earliest_end(m, words, word, node);
        else if (element.is_slot) node++;
        if (node >= m->lattice->node_count) {
            m->positions.count = candidate.first_position;
            return;
        }
        PUSH(m, m->positions, position_before(&element, word));
    }
    PUSH(m, m->positions,
         (Position){.kind = PATTERN_END, .adjuncts = candidate.pattern.trailing_adjuncts, .delete_cost = WW_NEVER});
    for (uint32_t i = candidate.first_position; i < m->positions.count; i++)
        m->positions.at[i].candidate = m->candidates.count;
    PUSH(m, m->candidates, candidate);
}

static void consider_postings(Matcher *m, const Words *words, uint32_t layer, Range postings) {
    for (uint32_t i = 0; i < postings.count; i++)
        consider_pattern(m, words, layer, posting_at(m->layers[layer], postings.first + i));
}

void ww_select_candidates(Matcher *m) {
    Words words;
    read_tokens(m, &words);
    Range *postings = ww_allocate(m, m->word_count, sizeof *postings);
    for (uint32_t layer = 0; layer < m->layer_count; layer++) {
        Vocabulary vocabulary;
        if (ww_find_vocabulary(m->layers[layer], m->lattice->language, &vocabulary)) ww_fail(m, WW_CORRUPT);
        memset(words.table, 0xFF, ((size_t)words.mask + 1) * sizeof *words.table);
        for (uint32_t word = 0; word < m->word_count; word++) {
            Symbol symbol;
            if (ww_find_symbol(m->layers[layer], &vocabulary, words.texts[word], &symbol)) ww_fail(m, WW_CORRUPT);
            words.strings[word] = symbol.string;
            postings[word] = symbol.postings;
            if (symbol.string != NONE) *slot_of_string(&words, symbol.string) = word;
        }
        for (uint32_t word = 0; word < m->word_count; word++) consider_postings(m, &words, layer, postings[word]);
        consider_postings(m, &words, layer, vocabulary.general_postings);
    }

    uint32_t allowed_adjuncts = 0;
    for (uint32_t category = 0; category < WW_MAX_CATEGORIES; category++)
        if (m->search->adjunct_costs[category] < WW_NEVER) allowed_adjuncts |= 1u << category;
    for (uint32_t i = 0; i < m->positions.count; i++) m->positions.at[i].adjuncts &= allowed_adjuncts;
}
