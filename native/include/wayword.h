/* Wayword's matcher: finds the cheapest ways to read a lattice of words as stored patterns.
 *
 *     ww_index *index;
 *     ww_result *result;
 *     if (ww_index_open("travel.index", &index) != WW_OK) ...
 *     if (ww_match((const ww_index *[]){index}, 1, &lattice, &search, &result) != WW_OK) ...
 *     ... result->covers[0] ...
 *     ww_result_free(result);
 *     ww_index_close(index);
 *
 * Ownership  The library keeps no pointer that you pass in. What it hands out is yours to free
 *            (ww_index, ww_result) or points into an index's mapping (ww_text).
 * Threads    There is no global state, and an open index never changes. Any number of threads may use
 *            it at once, provided that none closes it meanwhile.
 * Damage     Every read of an index is bounds-checked: a damaged file gives WW_CORRUPT or a wrong
 *            answer, never a crash. Replace an open file by renaming another over it; like any mapped
 *            file, it must not be shortened in place.
 * Costs      Hundredths of a nat, never negative. WW_NEVER or more bars the operation.
 *
 * docs/matcher.md describes the cost model and the file format.
 */
#ifndef WAYWORD_H
#define WAYWORD_H

#include <stddef.h>
#include <stdint.h>

enum {
    WW_FORMAT_VERSION = 1,
    WW_NEVER = 0xFFFF,
    WW_MAX_CATEGORIES = 32,
    WW_MAX_ELEMENTS = 64,
    WW_MAX_FEATURES = 8,
    WW_MAX_NODES = 4096,
    WW_MAX_K = 1024
};

typedef enum {
    WW_OK,
    WW_SYSTEM,       /* the file could not be opened or mapped; errno says why */
    WW_NO_MEMORY,
    WW_NOT_AN_INDEX, /* wrong magic */
    WW_VERSION,      /* written in another version of the format */
    WW_TRUNCATED,
    WW_CORRUPT,
    WW_OUT_OF_RANGE, /* no item has that number */
    WW_BAD_LATTICE,
    WW_BAD_SEARCH
} ww_status;

/* A static description of a status. Do not free it. */
const char *ww_status_text(ww_status status);

/* Bytes with no terminator. Those from an index are read-only and last until it is closed. */
typedef struct {
    const char *bytes;
    size_t size;
} ww_text;

/* ---- Index files ---- */

typedef struct ww_index ww_index;

/* Maps a file and checks its magic, version, size, header checksum and section bounds, in constant
 * time. On WW_OK you own *index and must close it; otherwise *index is NULL. */
ww_status ww_index_open(const char *path, ww_index **index);

/* Unmaps the file and frees the handle. NULL is allowed. */
void ww_index_close(ww_index *index);

/* Reads the whole file, checking its checksum and every reference in it. */
ww_status ww_index_verify(const ww_index *index);

typedef struct {
    uint32_t version, bytes;
    uint32_t fingerprint; /* a string number */
    uint32_t languages, patterns, elements, strings, senses, entries;
} ww_index_info;

typedef struct {
    uint32_t name; /* a string number */
    uint32_t patterns;
} ww_language;

typedef struct {
    uint32_t name; /* a string number */
    uint32_t parent, alter_cost;
} ww_sense;

typedef struct {
    uint32_t language, category, prior, entry, sense, tag;
    uint32_t trailing_adjuncts, features_on, features_off;
    uint32_t first_element, element_count;
} ww_pattern;

typedef struct {
    uint32_t is_slot, adjuncts;
    uint32_t symbol, delete_cost, alter_group, alter_cost;        /* of a literal; symbol is a string number */
    uint32_t category, strict, is_head, first_class, class_count; /* of a slot */
} ww_element;

/* These fill a struct of yours. Items are numbered from 0, up to the counts in ww_index_info. */
void ww_index_describe(const ww_index *index, ww_index_info *info);
ww_status ww_index_string(const ww_index *index, uint32_t number, ww_text *text);
ww_status ww_index_entry(const ww_index *index, uint32_t number, ww_text *payload);
ww_status ww_index_language(const ww_index *index, uint32_t number, ww_language *language);
ww_status ww_index_sense(const ww_index *index, uint32_t number, ww_sense *sense);
ww_status ww_index_pattern(const ww_index *index, uint32_t number, ww_pattern *pattern);
ww_status ww_index_element(const ww_index *index, const ww_pattern *pattern, uint32_t number,
                           ww_element *element);
ww_status ww_index_class(const ww_index *index, const ww_element *slot, uint32_t number, uint32_t *sense);

/* Sets *known to whether any pattern of the language has the symbol as a literal. */
ww_status ww_index_knows(const ww_index *index, ww_text language, ww_text symbol, int *known);

/* ---- Matching ----
 * Nodes, edges and the records of a result hold only int32_t, so bindings can copy them in bulk. */

typedef struct {
    int32_t break_cost; /* of starting a segment here */
    int32_t features_on, features_off;
} ww_node;

typedef struct {
    int32_t start, end;  /* nodes; start < end */
    int32_t symbol_size; /* its share of ww_lattice.symbols; may be 0 */
    int32_t cost, add_cost, skip_cost, alter_group, alter_cost;
    int32_t category; /* of a ready-made phrase, else -1 */
    int32_t sense;
} ww_edge;

typedef struct {
    ww_text language;
    ww_text symbols; /* those of all edges in order, with nothing between them */
    const ww_node *nodes;
    const ww_edge *edges;
    uint32_t node_count, edge_count;
} ww_lattice;

typedef struct {
    int32_t goal_costs[WW_MAX_CATEGORIES];    /* of a segment of each category */
    int32_t adjunct_costs[WW_MAX_CATEGORIES]; /* of adding a phrase of each category to a pattern */
    int32_t feature_costs[WW_MAX_FEATURES];   /* of a clash in each bit */
    int32_t k;                                /* covers to return, 1 to WW_MAX_K */
    int32_t k_per_state;                      /* readings kept of one phrase or partial match, likewise */
    int32_t beam;      /* drop phrases this far above the best of their category and span; -1 for none */
    int64_t max_steps; /* narrow the search after this much work; -1 for only when memory demands it */
} ww_search;

typedef enum { WW_ECHO, WW_ALTER, WW_DELETE, WW_ADD, WW_FILL, WW_ADJUNCT } ww_op;

typedef struct {
    int32_t op;
    int32_t element; /* for WW_ADD and WW_ADJUNCT, the one that it precedes */
    int32_t edge;    /* or -1 */
    int32_t child;   /* an earlier phrase of the result, or -1 */
    int32_t cost;    /* without the child's and the edge's */
    int32_t symbol;  /* for WW_ALTER and WW_DELETE a string number in the phrase's layer, else -1 */
} ww_step;

typedef struct {
    int32_t category, start, end, cost, sense;
    int32_t layer, entry; /* -1 if it is ready-made */
    int32_t tag;          /* the bits of ww_pattern.tag */
    int32_t prior, feature_cost;
    int32_t edge; /* if it is ready-made, else -1 */
    int32_t first_step, step_count;
} ww_phrase;

typedef struct {
    int32_t phrase; /* of a segment, else -1 */
    int32_t edge;   /* that is skipped, else -1 */
    int32_t cost;   /* all that this part adds to its cover */
} ww_part;

typedef struct {
    int32_t cost, first_part, part_count;
} ww_cover;

/* The arrays belong to the result. A phrase that several covers or phrases share appears once. */
typedef struct {
    ww_cover *covers; /* cheapest first; none if no path reaches the last node */
    ww_part *parts;
    ww_phrase *phrases;
    ww_step *steps;
    uint32_t cover_count, part_count, phrase_count, step_count;
    int64_t work; /* in the unit of max_steps */
    int narrowed; /* the budget ran out, so cheaper covers may exist */
} ww_result;

/* Searches the layers together, with the thesaurus of the first; a sense outside it counts as the root.
 * On WW_OK you own *result and must free it; otherwise *result is NULL. It points into no argument. */
ww_status ww_match(const ww_index *const *layers, uint32_t layer_count, const ww_lattice *lattice,
                   const ww_search *search, ww_result **result);

typedef struct {
    int32_t layer, entry;
    int32_t change; /* added to the prior of each of the entry's patterns, which stays at least 1 */
} ww_change;

/* As ww_match, with learned changes to priors. They must be sorted by layer and then by entry, or some
 * are missed. A phrase's cost includes its change; its `prior` is the stored one. */
ww_status ww_match_reweighted(const ww_index *const *layers, uint32_t layer_count, const ww_lattice *lattice,
                              const ww_search *search, const ww_change *changes, uint32_t change_count,
                              ww_result **result);

/* NULL is allowed. */
void ww_result_free(ww_result *result);

#endif
