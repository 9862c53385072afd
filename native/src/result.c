/* Turns the best derivations into the flat arrays of a ww_result. */
#include <stdlib.h>
#include <string.h>

#include "matcher.h"

typedef struct {
    Matcher *m;
    VECTOR(ww_cover) covers;
    VECTOR(ww_part) parts;
    VECTOR(ww_phrase) phrases;
    VECTOR(ww_step) steps;
    Numbers pending; /* derivations of phrases; an explicit stack, since phrases nest deeply */
} Writer;

static const Arc *arc_of(const Matcher *m, uint32_t derivation) {
    return &m->arcs.at[m->derivations.at[derivation].arc];
}

static int32_t cost_of(const Matcher *m, uint32_t derivation) {
    return derivation == NONE ? 0 : (int32_t)m->derivations.at[derivation].cost;
}

/* The phrase that a step takes in, or NONE. */
static uint32_t phrase_in(Matcher *m, uint32_t derivation) {
    uint32_t child = ww_child_of(m, derivation);
    return child != NONE && arc_of(m, child)->op == CHOOSE_SENSE ? ww_child_of(m, child) : child;
}

static ww_step describe_step(Matcher *m, uint32_t derivation, const Candidate *candidate, uint32_t element) {
    const Arc *arc = arc_of(m, derivation);
    uint32_t previous = ww_previous_of(m, derivation), child = phrase_in(m, derivation);
    ww_step step = {(int32_t)arc->op, (int32_t)element, .edge = -1, .child = -1, .symbol = -1,
                    .cost = cost_of(m, derivation) - cost_of(m, previous) - cost_of(m, child)};
    if (child != NONE) step.child = (int32_t)m->derivations.at[child].phrase;
    else if (arc->item != NONE) {
        step.edge = (int32_t)m->tokens[arc->item].number;
        step.cost -= m->tokens[arc->item].edge.cost;
    }
    if (arc->op == WW_ALTER || arc->op == WW_DELETE) {
        ww_element literal;
        if (ww_index_element(m->layers[candidate->layer], &candidate->pattern, element, &literal))
            ww_fail(m, WW_CORRUPT);
        step.symbol = (int32_t)literal.symbol;
    }
    return step;
}

static void describe_match(Writer *w, uint32_t derivation, ww_phrase *phrase) {
    Matcher *m = w->m;
    uint32_t last_step = ww_previous_of(m, derivation), beginning = last_step;
    for (; arc_of(m, beginning)->op != BEGIN; beginning = ww_previous_of(m, beginning)) {
        (void)GROW(m, w->steps);
        phrase->step_count++;
    }
    const Candidate *candidate = &m->candidates.at[arc_of(m, beginning)->item];
    phrase->layer = (int32_t)candidate->layer;
    phrase->entry = (int32_t)candidate->pattern.entry;
    phrase->tag = (int32_t)candidate->pattern.tag;
    phrase->prior = (int32_t)candidate->pattern.prior;
    phrase->feature_cost = phrase->cost - cost_of(m, last_step);

    uint32_t element = candidate->pattern.element_count, place = w->steps.count;
    for (uint32_t step = last_step; step != beginning; step = ww_previous_of(m, step)) {
        if (arc_of(m, step)->op != WW_ADD && arc_of(m, step)->op != WW_ADJUNCT) element--;
        w->steps.at[--place] = describe_step(m, step, candidate, element);
    }
}

/* For a phrase whose children have been written. */
static void write_phrase(Writer *w, uint32_t derivation) {
    Matcher *m = w->m;
    const State *state = &m->states.at[m->derivations.at[derivation].state];
    const Arc *arc = arc_of(m, derivation);
    ww_phrase phrase = {(int32_t)state->label, state->start, state->end, cost_of(m, derivation), (int32_t)state->sense,
                        .layer = -1, .entry = -1, .edge = -1, .first_step = (int32_t)w->steps.count};
    if (arc->op == READY_MADE) phrase.edge = (int32_t)m->tokens[arc->item].number;
    else describe_match(w, derivation, &phrase);
    m->derivations.at[derivation].phrase = w->phrases.count;
    PUSH(m, w->phrases, phrase);
}

static int32_t write_tree(Writer *w, uint32_t root) {
    Matcher *m = w->m;
    PUSH(m, w->pending, root);
    while (w->pending.count) {
        uint32_t depth = w->pending.count, top = w->pending.at[depth - 1];
        if (m->derivations.at[top].phrase != NONE) {
            w->pending.count--;
            continue;
        }
        for (uint32_t step = top; step != NONE; step = ww_previous_of(m, step)) {
            uint32_t child = phrase_in(m, step);
            if (child != NONE && m->derivations.at[child].phrase == NONE) PUSH(m, w->pending, child);
        }
        if (w->pending.count == depth) write_phrase(w, top);
    }
    return (int32_t)m->derivations.at[root].phrase;
}

static void write_cover(Writer *w, uint32_t derivation) {
    Matcher *m = w->m;
    ww_cover cover = {cost_of(m, derivation), (int32_t)w->parts.count, 0};
    for (uint32_t rest; (rest = ww_previous_of(m, derivation)) != NONE; derivation = rest) {
        const Arc *arc = arc_of(m, derivation);
        ww_part part = {-1, -1, cost_of(m, derivation) - cost_of(m, rest)};
        if (arc->op == SKIP) part.edge = (int32_t)m->tokens[arc->item].number;
        else part.phrase = write_tree(w, phrase_in(m, derivation));
        PUSH(m, w->parts, part);
        cover.part_count++;
    }
    PUSH(m, w->covers, cover);
}

static void *append(char **cursor, const void *items, size_t size) {
    void *copy = *cursor;
    if (size) memcpy(copy, items, size);
    *cursor += size;
    return copy;
}

#define BYTES(vector) ((vector).count * sizeof *(vector).at)

void ww_write_result(Matcher *m, ww_result **result) {
    Writer w = {.m = m};
    if (m->cover_at[0] != NONE)
        for (uint32_t cover = ww_best_derivation(m, m->cover_at[0]); cover != NONE;
             cover = ww_next_derivation(m, cover))
            write_cover(&w, cover);

    ww_result *out = malloc(sizeof *out + BYTES(w.covers) + BYTES(w.parts) + BYTES(w.phrases) + BYTES(w.steps));
    if (!out) ww_fail(m, WW_NO_MEMORY);
    *out = (ww_result){.cover_count = w.covers.count, .part_count = w.parts.count, .phrase_count = w.phrases.count,
                       .step_count = w.steps.count, .work = m->work, .narrowed = m->narrowed};
    char *cursor = (char *)(out + 1);
    out->covers = append(&cursor, w.covers.at, BYTES(w.covers));
    out->parts = append(&cursor, w.parts.at, BYTES(w.parts));
    out->phrases = append(&cursor, w.phrases.at, BYTES(w.phrases));
    out->steps = append(&cursor, w.steps.at, BYTES(w.steps));
    *result = out;
}

void ww_result_free(ww_result *result) { free(result); }
