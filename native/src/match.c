/* The entry to a search: argument checks, memory, and the stages in order. */
#include <stdlib.h>
#include <string.h>

#include "matcher.h"

/* The head of an allocation. All of a search's are linked, so one loop frees them. */
struct Block {
    _Alignas(max_align_t) struct Block *next;
    struct Block **referrer;
};

_Noreturn void ww_fail(Matcher *m, ww_status status) {
    m->failure = status;
    longjmp(m->on_failure, 1);
}

static size_t block_size(Matcher *m, size_t count, size_t size) {
    if (count > (PTRDIFF_MAX - sizeof(struct Block)) / size) ww_fail(m, WW_NO_MEMORY);
    return sizeof(struct Block) + count * size;
}

static void *link_block(struct Block *block) {
    *block->referrer = block;
    if (block->next) block->next->referrer = &block->next;
    return block + 1;
}

void *ww_allocate(Matcher *m, size_t count, size_t size) {
    struct Block *block = calloc(1, block_size(m, count, size));
    if (!block) ww_fail(m, WW_NO_MEMORY);
    *block = (struct Block){m->blocks, &m->blocks};
    return link_block(block);
}

uint32_t *ww_allocate_nones(Matcher *m, size_t count) {
    uint32_t *numbers = ww_allocate(m, count, sizeof *numbers);
    return memset(numbers, 0xFF, count * sizeof *numbers);
}

void *ww_enlarge(Matcher *m, void *items, uint32_t *capacity, size_t size) {
    if (!items) return ww_allocate(m, *capacity = 64, size);
    if (*capacity > INT32_MAX / 2) ww_fail(m, WW_NO_MEMORY);
    struct Block *block = realloc((struct Block *)items - 1, block_size(m, *capacity *= 2, size));
    if (!block) ww_fail(m, WW_NO_MEMORY);
    return link_block(block);
}

static bool lattice_is_valid(const ww_lattice *lattice) {
    if (lattice->node_count > WW_MAX_NODES || lattice->edge_count > INT32_MAX / 4) return false;
    for (uint32_t i = 0; i < lattice->node_count; i++)
        if (lattice->nodes[i].break_cost < 0) return false;
    uint64_t symbol_bytes = 0;
    for (uint32_t i = 0; i < lattice->edge_count; i++) {
        const ww_edge *edge = &lattice->edges[i];
        if (edge->start < 0 || edge->end <= edge->start || edge->end >= (int32_t)lattice->node_count) return false;
        if ((edge->symbol_size | edge->cost | edge->add_cost | edge->skip_cost | edge->alter_cost) < 0) return false;
        if (edge->category < -1 || edge->category >= WW_MAX_CATEGORIES) return false;
        symbol_bytes += (uint32_t)edge->symbol_size;
    }
    return symbol_bytes <= lattice->symbols.size;
}

static bool search_is_valid(const ww_search *search) {
    for (int i = 0; i < WW_MAX_CATEGORIES; i++)
        if (search->goal_costs[i] < 0 || search->adjunct_costs[i] < 0) return false;
    for (int i = 0; i < WW_MAX_FEATURES; i++)
        if (search->feature_costs[i] < 0) return false;
    return search->k >= 1 && search->k <= WW_MAX_K && search->k_per_state >= 1 &&
           search->k_per_state <= WW_MAX_K && search->beam >= -1 && search->max_steps >= -1;
}

/* The matcher lives in the caller's frame, because longjmp may clobber the locals of this one. */
static void run_stages(Matcher *m, ww_result **result) {
    if (setjmp(m->on_failure)) return;
    ww_select_candidates(m);
    ww_fill_chart(m);
    ww_write_result(m, result);
}

ww_status ww_match(const ww_index *const *layers, uint32_t layer_count, const ww_lattice *lattice,
                   const ww_search *search, ww_result **result) {
    return ww_match_reweighted(layers, layer_count, lattice, search, NULL, 0, result);
}

ww_status ww_match_reweighted(const ww_index *const *layers, uint32_t layer_count, const ww_lattice *lattice,
                              const ww_search *search, const ww_change *changes, uint32_t change_count,
                              ww_result **result) {
    *result = NULL;
    if (!lattice_is_valid(lattice)) return WW_BAD_LATTICE;
    if (!search_is_valid(search)) return WW_BAD_SEARCH;
    Matcher matcher = {
        .layers = layers,
        .layer_count = layer_count,
        .lattice = lattice,
        .search = search,
        .changes = changes,
        .change_count = change_count,
        .sense_count = layer_count ? layers[0]->counts[THESAURUS] : 0,
    };
    run_stages(&matcher, result);
    for (struct Block *block = matcher.blocks, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    return matcher.failure;
}
