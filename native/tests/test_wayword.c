/* Usage: tests fixture.index. make_fixture.py shows what that file holds. */
#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "index.h"

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))
#define TEXT(literal) ((ww_text){literal, sizeof literal - 1})

enum { CLAUSE, NOUN, ADVERB };
enum { SHOP = 2 };
enum { MAX_WORDS = 300, SKIP_COST = 5000, QUESTION_COST = 10 + 20 + 15 + 30 + 60 + 5 + 40 + 7 + 9 };

typedef struct {
    ww_lattice lattice;
    ww_node nodes[MAX_WORDS + 1];
    ww_edge edges[MAX_WORDS];
    char symbols[16 * MAX_WORDS];
} Sentence;

static void begin(Sentence *s) {
    memset(s, 0, sizeof *s);
    s->lattice = (ww_lattice){TEXT("en"), {s->symbols, 0}, s->nodes, s->edges, 1, 0};
}

static ww_edge *say(Sentence *s, const char *word) {
    int32_t number = (int32_t)s->lattice.edge_count++;
    s->lattice.node_count++;
    memcpy(s->symbols + s->lattice.symbols.size, word, strlen(word));
    s->lattice.symbols.size += strlen(word);
    s->edges[number] = (ww_edge){number, number + 1, (int32_t)strlen(word), .add_cost = WW_NEVER,
                                 .skip_cost = SKIP_COST, .category = -1};
    return &s->edges[number];
}

/* Needs every kind of step, and has a feature clash. */
static void ask_question(Sentence *s) {
    begin(s);
    say(s, "where");
    ww_edge *are = say(s, "are");
    are->alter_group = 1;
    are->alter_cost = 15;
    say(s, "um")->add_cost = 60;
    say(s, "pharmacy");
    say(s, "now");
    s->nodes[5].features_off = 1;
}

static ww_search search_for(int goal) {
    ww_search search = {.feature_costs = {9}, .k = 8, .k_per_state = 3, .beam = -1, .max_steps = -1};
    for (int i = 0; i < WW_MAX_CATEGORIES; i++) search.goal_costs[i] = search.adjunct_costs[i] = WW_NEVER;
    search.goal_costs[goal] = 0;
    search.adjunct_costs[ADVERB] = 40;
    return search;
}

static ww_result *must_match(const ww_index *index, const Sentence *s, ww_search search) {
    ww_result *result;
    CHECK(ww_match(&index, 1, &s->lattice, &search, &result) == WW_OK);
    for (uint32_t i = 1; i < result->cover_count; i++) CHECK(result->covers[i - 1].cost <= result->covers[i].cost);
    return result;
}

static void test_reading(const ww_index *index) {
    ww_index_info info;
    ww_text text;
    int known;
    CHECK(ww_index_verify(index) == WW_OK);
    ww_index_describe(index, &info);
    CHECK(info.version == 1 && info.patterns == 6 && info.languages == 2 && info.entries == 2 && info.senses == 4);
    CHECK(ww_index_entry(index, 1, &text) == WW_OK && text.size == 5 && memcmp(text.bytes, "\0word", 5) == 0);
    CHECK(ww_index_entry(index, 2, &text) == WW_OUT_OF_RANGE);
    CHECK(ww_index_string(index, UINT32_MAX, &text) == WW_OUT_OF_RANGE);
    CHECK(ww_index_knows(index, TEXT("ja"), TEXT("薬局"), &known) == WW_OK && known);
    CHECK(ww_index_knows(index, TEXT("en"), TEXT("薬局"), &known) == WW_OK && !known);

    ww_index *absent;
    CHECK(ww_index_open("", &absent) == WW_SYSTEM && errno == ENOENT && !absent);
}

static void test_every_kind_of_step(const ww_index *index) {
    static const ww_step expected[] = {
        {WW_ECHO, 0, .cost = 0}, {WW_ALTER, 1, .cost = 35}, {WW_DELETE, 2, .cost = 30},
        {WW_ADD, 3, .cost = 60}, {WW_FILL, 3, .cost = 0},   {WW_ADJUNCT, 4, .cost = 40},
    };
    Sentence s;
    ask_question(&s);
    ww_result *result = must_match(index, &s, search_for(CLAUSE));
    CHECK(result->covers[0].cost == QUESTION_COST && result->covers[0].part_count == 1 && !result->narrowed);
    const ww_phrase *clause = &result->phrases[result->parts[0].phrase];
    CHECK(clause->step_count == 6 && clause->feature_cost == 9 && (uint32_t)clause->tag == UINT32_MAX);
    const ww_step *steps = &result->steps[clause->first_step];
    for (int i = 0; i < 6; i++)
        CHECK(steps[i].op == expected[i].op && steps[i].element == expected[i].element &&
              steps[i].cost == expected[i].cost);
    CHECK(result->phrases[steps[4].child].sense == SHOP);
    CHECK(result->covers[1].cost == QUESTION_COST + 1000); /* once round the unary cycle */
    ww_result_free(result);
}

static void test_learned_changes_to_priors(const ww_index *index) {
    /* The clause's prior of 10 stops at 1; the noun and the adverb each cost 3 more; no layer 1 is searched. */
    static const ww_change changes[] = {{0, 0, INT32_MIN}, {0, 1, 3}, {1, 0, 500}};
    Sentence s;
    ww_result *result;
    ww_search search = search_for(CLAUSE);
    ask_question(&s);
    CHECK(ww_match_reweighted(&index, 1, &s.lattice, &search, changes, 3, &result) == WW_OK);
    CHECK(result->covers[0].cost == QUESTION_COST - 9 + 6);
    CHECK(result->phrases[result->parts[0].phrase].prior == 10);
    ww_result_free(result);
}

static void test_a_spent_budget_still_gives_covers(const ww_index *index) {
    Sentence s;
    begin(&s);
    for (int i = 0; i < MAX_WORDS; i++) {
        ww_edge *edge = say(&s, "");
        edge->category = NOUN;
        edge->sense = i % 7;
    }
    ww_search search = search_for(NOUN);
    search.max_steps = 50000;
    ww_result *result = must_match(index, &s, search);
    CHECK(result->narrowed && result->work < 1200000 && result->cover_count == 8 && result->covers[0].cost == 0);
    ww_result_free(result);
}

static void test_bad_arguments(const ww_index *index) {
    Sentence s;
    ww_result *result;
    ww_search search = search_for(CLAUSE);
    ask_question(&s);
    search.k = 0;
    CHECK(ww_match(&index, 1, &s.lattice, &search, &result) == WW_BAD_SEARCH && !result);
    search.k = 1;
    s.lattice.symbols.size--;
    CHECK(ww_match(&index, 1, &s.lattice, &search, &result) == WW_BAD_LATTICE && !result);
    s.lattice = (ww_lattice){.node_count = 0};
    CHECK(ww_match(NULL, 0, &s.lattice, &search, &result) == WW_OK && result->cover_count == 0);
    ww_result_free(result);
}

static void *match_repeatedly(void *index) {
    for (int i = 0; i < 50; i++) test_every_kind_of_step(index);
    return NULL;
}

static void test_threads_share_an_index(ww_index *index) {
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) CHECK(pthread_create(&threads[i], NULL, match_repeatedly, index) == 0);
    for (int i = 0; i < 4; i++) CHECK(pthread_join(threads[i], NULL) == 0);
}

static void write_u32(uint8_t *at, uint32_t value) {
    for (int i = 0; i < 4; i++) at[i] = (uint8_t)(value >> 8 * i);
}

static void use_damaged(const uint8_t *bytes, size_t size, const Sentence *s) {
    ww_index damaged;
    if (ww_index_attach(&damaged, bytes, size)) return;
    ww_search search = search_for(CLAUSE);
    ww_result *result;
    ww_status status = ww_match((const ww_index *[]){&damaged}, 1, &s->lattice, &search, &result);
    CHECK(status == WW_CORRUPT ? !result : status == WW_OK && result->cover_count > 0);
    CHECK(ww_index_verify(&damaged) != WW_OK || status == WW_OK);
    ww_result_free(result);
}

/* On the heap and not mapped, so that ASan sees a read just past the end. */
static void test_damage(const ww_index *index) {
    Sentence s;
    ww_index damaged;
    ask_question(&s);
    for (size_t size = 1; size < index->size; size++) {
        uint8_t *bytes = memcpy(malloc(size), index->bytes, size);
        CHECK(ww_index_attach(&damaged, bytes, size) == WW_TRUNCATED);
        free(bytes);
    }
    static const uint8_t flips[] = {1, 2, 4, 8, 16, 32, 64, 128, 255};
    uint8_t *bytes = malloc(index->size);
    for (size_t at = 0; at < index->size; at++) {
        for (size_t i = 0; i < sizeof flips; i++) {
            memcpy(bytes, index->bytes, index->size);
            bytes[at] ^= flips[i];
            CHECK(ww_index_attach(&damaged, bytes, index->size) != WW_OK || ww_index_verify(&damaged) != WW_OK);
            /* With the checksums mended, only the bounds checks stand in the way. */
            write_u32(bytes + AT_BODY_CRC, ww_crc32(bytes + HEADER_SIZE, index->size - HEADER_SIZE));
            write_u32(bytes + AT_HEADER_CRC, ww_crc32(bytes + AT_SIZE, HEADER_SIZE - AT_SIZE));
            use_damaged(bytes, index->size, &s);
        }
    }
    free(bytes);
}

int main(int argc, char **argv) {
    ww_index *index;
    CHECK(argc == 2 && ww_index_open(argv[1], &index) == WW_OK);
    test_reading(index);
    test_every_kind_of_step(index);
    test_a_spent_budget_still_gives_covers(index);
    test_learned_changes_to_priors(index);
    test_bad_arguments(index);
    test_threads_share_an_index(index);
    test_damage(index);
    ww_index_close(index);
    puts("all passed");
    return 0;
}
