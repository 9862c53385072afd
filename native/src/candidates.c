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

static uint32_t *slot_of_position(const Matcher *m, const Position *position) {
    uint32_t fields[sizeof *position / sizeof(uint32_t)], hash = 0;
    memcpy(fields, position, sizeof fields);
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) hash = (hash ^ hash >> 15 ^ fields[i]) * 0x9E3779B1u;
    for (uint32_t slot = hash ^ hash >> 15;; slot++) {
        uint32_t *entry = &m->position_table[slot & m->position_mask];
        if (*entry == NONE || memcmp(&m->positions.at[*entry], position, sizeof *position) == 0) return entry;
    }
}

static uint32_t intern_position(Matcher *m, Position position) {
    if (m->positions.count >= m->position_mask / 2) {
        m->position_mask = m->position_mask * 4 + 3;
        m->position_table = ww_allocate_nones(m, (size_t)m->position_mask + 1);
        for (uint32_t i = 0; i < m->positions.count; i++) *slot_of_position(m, &m->positions.at[i]) = i;
    }
    uint32_t *entry = slot_of_position(m, &position);
    if (*entry == NONE) {
        *entry = m->positions.count;
        PUSH(m, m->positions, position);
    }
    return *entry;
}

static uint32_t without_barred(const Matcher *m, uint32_t adjuncts) {
    for (uint32_t rest = adjuncts; rest; rest &= rest - 1)
        if (m->search->adjunct_costs[lowest_bit(rest)] >= WW_NEVER) adjuncts &= ~(1u << lowest_bit(rest));
    return adjuncts;
}

static void add_candidate(Matcher *m, Candidate candidate, const ww_element *elements, const uint32_t *words) {
    const ww_pattern *pattern = &candidate.pattern;
    uint32_t next = intern_position(m, (Position){
        .kind = PATTERN_END,
        .adjuncts = without_barred(m, pattern->trailing_adjuncts),
        .delete_cost = WW_NEVER,
        .category = (uint8_t)pattern->category,
        .features_on = (uint8_t)pattern->features_on,
        .features_off = (uint8_t)pattern->features_off,
    });
    for (uint32_t i = pattern->element_count; i-- > 0;) {
        const ww_element *element = &elements[i];
        candidate.has_head |= element->is_head;
        next = intern_position(m, (Position){
            .next = next,
            .kind = element->is_slot ? SLOT : LITERAL,
            .adjuncts = without_barred(m, element->adjuncts),
            .word = words[i],
            .delete_cost = (uint16_t)(element->is_slot ? WW_NEVER : element->delete_cost),
            .alter_group = (uint8_t)(element->alter_cost < WW_NEVER ? element->alter_group : 0),
            .alter_cost = (uint16_t)element->alter_cost,
            .category = (uint8_t)element->category,
            .layer = element->class_count ? candidate.layer : 0,
            .first_class = element->class_count ? element->first_class : 0,
            .class_count = (uint16_t)element->class_count,
            .strict = (uint8_t)element->strict,
            .is_head = (uint8_t)element->is_head,
        });
    }
    candidate.first_position = next;
    PUSH(m, m->candidates, candidate);
}

static uint32_t changed_prior(const Matcher *m, const Candidate *candidate) {
    int64_t prior = candidate->pattern.prior;
    for (uint32_t low = 0, high = m->change_count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        const ww_change *found = &m->changes[middle];
        int64_t order = (int64_t)found->layer - candidate->layer;
        if (order == 0) order = (int64_t)found->entry - candidate->pattern.entry;
        if (order == 0) {
            prior += found->change;
            break;
        }
        if (order < 0) low = middle + 1;
        else high = middle;
    }
    return prior < 1 ? 1 : prior >= WW_NEVER ? WW_NEVER - 1 : (uint32_t)prior;
}

static void consider_pattern(Matcher *m, const Words *words, uint32_t layer, uint32_t number) {
    const ww_index *index = m->layers[layer];
    Candidate candidate = {.layer = layer};
    if (ww_index_pattern(index, number, &candidate.pattern)) ww_fail(m, WW_CORRUPT);
    if (candidate.pattern.prior >= WW_NEVER) return;

    ww_element elements[WW_MAX_ELEMENTS];
    uint32_t element_words[WW_MAX_ELEMENTS], node = 0;
    for (uint32_t i = 0; i < candidate.pattern.element_count; i++) {
        if (ww_index_element(index, &candidate.pattern, i, &elements[i])) ww_fail(m, WW_CORRUPT);
        element_words[i] = elements[i].is_slot ? NONE : *slot_of_string(words, elements[i].symbol);
        if (is_mandatory(&elements[i])) node = earliest_end(m, words, element_words[i], node);
        else if (elements[i].is_slot) node++;
        if (node >= m->lattice->node_count) return;
    }
    candidate.prior = changed_prior(m, &candidate);
    add_candidate(m, candidate, elements, element_words);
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
}
