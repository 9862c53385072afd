/* What the stages of one search share.
 *
 *   candidates.c  copies the patterns that could match out of the layers
 *   chart.c       finds the least cost of every state, and its few best incoming arcs
 *   lookahead.c   tells the chart which partial matches can still be completed
 *   classes.c     prices a phrase in a slot by the thesaurus
 *   ranking.c     lists a state's derivations in order of cost, on demand
 *   result.c      writes out the best covers
 *
 * Everything refers to everything else by number, since the arrays move as they grow.
 */
#ifndef WW_MATCHER_H
#define WW_MATCHER_H

#include <setjmp.h>

#include "index.h"

#define MAX_COST INT32_MAX

#define VECTOR(type) struct { type *at; uint32_t count, capacity; }

/* Adds an uninitialised item and gives its number. Pointers into the vector become invalid. */
#define GROW(m, vector) \
    ((vector).count == (vector).capacity \
         ? (void)((vector).at = ww_enlarge(m, (vector).at, &(vector).capacity, sizeof *(vector).at)) \
         : (void)0, \
     (vector).count++)

/* The value must not itself grow the vector. */
#define PUSH(m, vector, ...) \
    do { \
        uint32_t pushed_ = GROW(m, vector); \
        (vector).at[pushed_] = (__VA_ARGS__); \
    } while (0)

typedef VECTOR(uint32_t) Numbers;

/* A usable edge of the lattice. */
typedef struct {
    ww_edge edge;
    uint32_t number; /* in the caller's array */
    uint32_t word;   /* equal for equal symbols; NONE for the empty one */
} Token;

typedef struct {
    ww_pattern pattern;
    uint32_t layer, first_position;
    uint32_t prior; /* the pattern's, with any learned change */
    bool has_head;
} Candidate;

typedef enum { LITERAL, SLOT, PATTERN_END } PositionKind;

/* The rest of a pattern, from just before one element on. Candidates that end alike share positions, so
 * their hypotheses merge. The fields leave no padding, because positions are compared as bytes. */
typedef struct {
    uint32_t next;     /* after this element; always an earlier position */
    uint32_t adjuncts; /* without the categories that the search bars */
    uint32_t word;     /* of a literal; NONE if the lattice lacks it */
    uint32_t layer, first_class;
    uint16_t class_count, delete_cost, alter_cost;
    uint8_t kind, alter_group;
    uint8_t category; /* of a slot; at the end, of the pattern */
    uint8_t strict, is_head;
    uint8_t features_on, features_off; /* at the end */
    uint8_t unused[3];
} Position;

/* Arcs that are not steps of a pattern; they continue ww_op. */
enum { BEGIN = WW_ADJUNCT + 1, COMPLETE, READY_MADE, CHOOSE_SENSE, SEGMENT, SKIP };

/* One way into a state: from an earlier one, by way of a child state or a token. */
typedef struct {
    uint32_t previous; /* or NONE */
    uint32_t item;     /* a state if has_child(op); the candidate of a BEGIN; else a token or NONE */
    uint32_t cost;     /* of the cheapest derivation through this arc */
    uint32_t next;     /* the next cheapest arc into the same state */
    uint32_t op;
} Arc;

static inline bool has_child(uint32_t op) {
    return op == WW_FILL || op == WW_ADJUNCT || op == CHOOSE_SENSE || op == SEGMENT;
}

typedef enum {
    UNMATCHED = 0, /* a hypothesis (a partial match) is this or a union of the next two */
    MATCHED = 1,   /* an element has been echoed, altered or filled */
    AFTER_ADD = 2, /* the last step was an ADD, so the next must consume something */
    PHRASE = 4,
    ANY_SENSE, /* the phrases of one category and span, for where their sense does not matter */
    COVER      /* of the rest of the lattice from one node */
} StateKind;

typedef struct {
    uint32_t label; /* the position of a hypothesis; the category of a phrase */
    uint32_t sense;
    uint16_t start, end;
    uint16_t kind, arc_count;
    uint32_t cost;
    uint32_t bound; /* only arcs cheaper than this can still enter */
    uint32_t first_arc;
    uint32_t other_sense; /* the next state that differs from this one in nothing else */
    uint32_t link; /* while it waits, the next state that ends at this node; see also Span */
} State;

/* The finished phrases of one category between two nodes. */
typedef struct {
    uint32_t end, cost, phrase_count;
    uint32_t any_sense;    /* a state */
    uint32_t first_phrase; /* a state; the others follow by State.link */
    uint32_t next;         /* another span of this start and category */
} Span;

/* A hypothesis that has consumed nothing, and so serves every start node. */
typedef struct {
    uint32_t state, position;
} Seed;

typedef VECTOR(Seed) Seeds;

typedef struct {
    uint32_t state, arc, cost, rank;
    uint32_t previous, child; /* derivations; NONE for the best one of the arc's state, if it has one */
    uint32_t next;            /* of rank + 1, once next_is_known */
    uint32_t rivals;          /* list of the derivations of this state that are not ranked yet */
    uint32_t phrase;          /* its place in the result, or NONE */
    bool next_is_known;
} Derivation;

typedef struct {
    uint32_t layer, first_class, sense;
    uint16_t class_count, cost;
    bool strict;
} ClassCost;

enum { CLASS_CACHE_SIZE = 2048 };

typedef struct {
    const ww_index *const *layers;
    uint32_t layer_count;
    const ww_lattice *lattice;
    const ww_search *search;
    const ww_change *changes;
    uint32_t change_count;
    jmp_buf on_failure;
    ww_status failure;
    struct Block *blocks; /* all that was allocated */

    Token *tokens;         /* by start node */
    uint32_t *first_token; /* per node, and one more */
    uint32_t word_count, sense_count;
    VECTOR(Candidate) candidates;
    VECTOR(Position) positions;
    uint32_t *position_table, position_mask; /* hashed, to find equal ones */
    ClassCost *class_cache;

    /* Sets of nodes, set_size words each. */
    uint32_t set_size;
    uint64_t *can_finish;  /* per position: where a hypothesis can be completed */
    uint64_t *can_consume; /* per position: the same, for one whose next step may not be a DELETE */
    uint64_t *reach;       /* scratch: where what starts at one node ends */

    VECTOR(State) states;
    VECTOR(Arc) arcs;
    VECTOR(Span) spans;
    uint32_t *first_span;    /* per start node and category */
    uint32_t *categories_at; /* per start node, a bit for each category that has a span */
    uint32_t *cover_at;      /* per node, a state or NONE */
    int64_t work;
    bool narrowed;

    VECTOR(Derivation) derivations;
    uint32_t *best_derivation; /* per state, plus 1; 0 until it is asked for */
} Matcher;

/* These jump out of the search on failure. ww_match frees what they allocated, however it ends. */
_Noreturn void ww_fail(Matcher *m, ww_status status);
void *ww_allocate(Matcher *m, size_t count, size_t size); /* zeroed */
uint32_t *ww_allocate_nones(Matcher *m, size_t count);
void *ww_enlarge(Matcher *m, void *items, uint32_t *capacity, size_t size);

void ww_select_candidates(Matcher *m);
void ww_fill_chart(Matcher *m);
void ww_begin_lookahead(Matcher *m);
void ww_extend_lookahead(Matcher *m, uint32_t node);
uint32_t ww_class_cost(Matcher *m, const Position *slot, uint32_t sense);
void ww_write_result(Matcher *m, ww_result **result);

/* Derivations. All but the first give NONE if there is none. */
uint32_t ww_best_derivation(Matcher *m, uint32_t state);
uint32_t ww_next_derivation(Matcher *m, uint32_t derivation);
uint32_t ww_previous_of(Matcher *m, uint32_t derivation);
uint32_t ww_child_of(Matcher *m, uint32_t derivation);

static inline uint32_t known_sense(const Matcher *m, uint32_t sense) { return sense < m->sense_count ? sense : 0; }

static inline uint32_t lowest_bit(uint32_t bits) { return (uint32_t)__builtin_ctz(bits); }

static inline bool set_has(const Matcher *m, const uint64_t *sets, uint32_t set, uint32_t node) {
    return sets[(size_t)set * m->set_size + node / 64] >> node % 64 & 1;
}

static inline bool echoes(const Position *literal, const Token *token) {
    return literal->word == token->word && token->word != NONE;
}

/* For a token that the literal does not echo. */
static inline bool alters(const Position *literal, const Token *token) {
    return literal->alter_group != 0 && literal->alter_group == token->edge.alter_group &&
           token->edge.alter_cost < WW_NEVER;
}

#endif
