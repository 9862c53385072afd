/* The bottom-up chart: start nodes from right to left, and for each its end nodes from left to right.
 *
 * Only a state's least cost is carried forward. Its other good arcs are just noted, for ranking.c.
 */
#include <string.h>

#include "matcher.h"

enum {
    MAX_STORED = 3000000,    /* states and arcs before the search narrows, whatever its budget */
    NARROW_WORK = 1000000,   /* shared among the start nodes that remain */
    NARROW_HYPOTHESES = 16,  /* extended per span */
    NARROW_SENSES = 3,       /* kept per category and span */
};

/* The states of one kind, label and span, which differ only in sense. */
typedef struct {
    uint64_t key; /* includes the start node, so the cells of other starts count as empty */
    uint32_t least_cost, first_state;
} Cell;

typedef struct {
    Matcher *m;
    uint32_t start;
    Seeds by_slot[WW_MAX_CATEGORIES], by_adjunct[WW_MAX_CATEGORIES], by_literal;
    Cell *cells; /* hashed */
    uint32_t mask, cell_count;
    uint32_t beam; /* how far above the least of its cell a state may cost */
    uint32_t *hypotheses_at, *phrases_at; /* per end node, lists by State.link */
    int64_t work_limit, narrow_work_end;
} Chart;

/* ---- States and arcs ---- */

static uint32_t new_state(Matcher *m, uint32_t kind, uint32_t label, uint32_t sense, uint32_t start, uint32_t end) {
    PUSH(m, m->states, (State){label, sense, (uint16_t)start, (uint16_t)end, (uint16_t)kind, .cost = NONE,
                               .bound = MAX_COST, .first_arc = NONE, .other_sense = NONE, .link = NONE});
    return m->states.count - 1;
}

/* Keeps the arc if it is among the state's best, and says whether the state became cheaper. */
static bool offer(Matcher *m, uint32_t target, uint32_t op, uint32_t previous, uint32_t item, uint32_t cost) {
    State *state = &m->states.at[target];
    if (cost >= state->bound) return false;
    uint32_t limit = (uint32_t)(state->kind == COVER ? m->search->k : m->search->k_per_state);

    /* Displace the same arc, offered before its source became cheaper; or else the worst of a full list. */
    uint32_t arc = NONE;
    for (uint32_t *link = &state->first_arc; *link != NONE; link = &m->arcs.at[*link].next) {
        const Arc *old = &m->arcs.at[*link];
        bool same = old->previous == previous && old->item == item && old->op == op;
        if (same && old->cost <= cost) return false;
        if (same || (old->next == NONE && state->arc_count == limit)) {
            arc = *link;
            *link = old->next;
            break;
        }
    }
    if (arc == NONE) {
        arc = GROW(m, m->arcs);
        state->arc_count++;
    }

    Arc *arcs = m->arcs.at;
    uint32_t *link = &state->first_arc;
    while (*link != NONE && arcs[*link].cost <= cost) link = &arcs[*link].next;
    arcs[arc] = (Arc){previous, item, cost, *link, op};
    *link = arc;
    if (state->arc_count == limit) {
        while (arcs[arc].next != NONE) arc = arcs[arc].next;
        state->bound = arcs[arc].cost;
    }
    if (cost >= state->cost) return false;
    state->cost = cost;
    return true;
}

enum { KEY_START_SHIFT = 48 };

static inline uint64_t key_of(const Chart *c, uint32_t kind, uint32_t label, uint32_t end) {
    return (uint64_t)(c->start + 1) << KEY_START_SHIFT | (uint64_t)(end << 3 | kind) << 32 | label;
}

static inline bool is_current(const Chart *c, const Cell *cell) { return cell->key >> KEY_START_SHIFT == c->start + 1; }

/* The cell with this key, or the empty one where it belongs. */
static inline Cell *probe(const Chart *c, uint64_t key) {
    for (uint32_t slot = (uint32_t)(key * 0x9E3779B97F4A7C15u >> 36);; slot++) {
        Cell *cell = &c->cells[slot & c->mask];
        if (cell->key == key || !is_current(c, cell)) return cell;
    }
}

static Cell *new_cell(Chart *c, uint64_t key) {
    if (++c->cell_count > c->mask / 3) {
        const Cell *old = c->cells, *old_end = old + c->mask + 1;
        c->mask = c->mask * 2 + 1;
        c->cells = ww_allocate(c->m, (size_t)c->mask + 1, sizeof(Cell));
        for (; old < old_end; old++)
            if (is_current(c, old)) *probe(c, old->key) = *old;
    }
    Cell *cell = probe(c, key);
    *cell = (Cell){key, MAX_COST, NONE};
    return cell;
}

/* ---- Steps ---- */

/* A state in the making. Its cost is wide so that sums cannot wrap. */
typedef struct {
    uint32_t kind, label, sense, end;
    uint64_t cost;
} Target;

static uint32_t enter(Chart *c, Cell *cell, const Target *target, uint32_t op, uint32_t previous, uint32_t item) {
    Matcher *m = c->m;
    uint32_t state = cell->first_state;
    while (state != NONE && m->states.at[state].sense != target->sense) state = m->states.at[state].other_sense;
    if (state == NONE) {
        state = new_state(m, target->kind, target->label, target->sense, c->start, target->end);
        uint32_t *list = target->kind == PHRASE ? &c->phrases_at[target->end] : &c->hypotheses_at[target->end];
        m->states.at[state].link = *list;
        m->states.at[state].other_sense = cell->first_state;
        *list = cell->first_state = state;
    }
    if (target->cost < cell->least_cost) cell->least_cost = (uint32_t)target->cost;
    return offer(m, state, op, previous, item, (uint32_t)target->cost) ? state : NONE;
}

/* Gives the state if it became cheaper, else NONE. */
static inline uint32_t reach(Chart *c, Target target, uint32_t op, uint32_t previous, uint32_t item) {
    c->m->work++;
    if (target.cost >= MAX_COST) return NONE;
    uint64_t key = key_of(c, target.kind, target.label, target.end);
    Cell *cell = probe(c, key);
    if (cell->key != key) cell = new_cell(c, key);
    /* A cell's states have the same future, so the beam can drop a step at once. Not so the two kinds
     * that are offered again when their source gets cheaper: the arc must then be brought up to date. */
    if (op != WW_DELETE && op != COMPLETE && target.cost > (uint64_t)cell->least_cost + c->beam) return NONE;
    return enter(c, cell, &target, op, previous, item);
}

static void complete(Chart *c, uint32_t hypothesis) {
    const Matcher *m = c->m;
    const State *state = &m->states.at[hypothesis];
    const Position *ending = &m->positions.at[state->label];
    const ww_node *node = &m->lattice->nodes[state->end];
    uint32_t clashes = (ending->features_on & (uint32_t)node->features_off) |
                       (ending->features_off & (uint32_t)node->features_on);
    uint64_t cost = state->cost;
    for (; clashes; clashes &= clashes - 1) {
        int32_t clash_cost = m->search->feature_costs[lowest_bit(clashes)];
        if (clash_cost >= WW_NEVER) return;
        cost += (uint32_t)clash_cost;
    }
    reach(c, (Target){PHRASE, ending->category, state->sense, state->end, cost}, COMPLETE, hypothesis, NONE);
}

/* Takes the steps that consume nothing. None follows an ADD, so DELETE and ADD have only one order. */
static void settle(Chart *c, uint32_t hypothesis) {
    const Matcher *m = c->m;
    while (hypothesis != NONE) {
        const State *state = &m->states.at[hypothesis];
        const Position *position = &m->positions.at[state->label];
        if (position->kind == PATTERN_END) {
            if (state->kind == MATCHED) complete(c, hypothesis);
            return;
        }
        if (state->kind & AFTER_ADD || position->delete_cost == WW_NEVER ||
            !set_has(m, m->can_finish, position->next, state->end))
            return;
        Target next = {state->kind, position->next, state->sense, state->end,
                       (uint64_t)state->cost + position->delete_cost};
        hypothesis = reach(c, next, WW_DELETE, hypothesis, NONE);
    }
}

static void match_literal(Chart *c, uint32_t hypothesis, uint32_t node) {
    const Matcher *m = c->m;
    const State from = m->states.at[hypothesis];
    const Position *literal = &m->positions.at[from.label];
    for (uint32_t i = m->first_token[node]; i < m->first_token[node + 1]; i++) {
        const Token *token = &m->tokens[i];
        bool is_echo = echoes(literal, token);
        if (!is_echo && !alters(literal, token)) continue;
        Target next = {MATCHED, literal->next, from.sense, (uint32_t)token->edge.end,
                       (uint64_t)from.cost + (uint32_t)token->edge.cost};
        if (!is_echo) next.cost += (uint32_t)token->edge.alter_cost + literal->alter_cost;
        if (set_has(m, m->can_finish, next.label, next.end))
            reach(c, next, is_echo ? WW_ECHO : WW_ALTER, hypothesis, i);
    }
}

static void add_tokens(Chart *c, uint32_t hypothesis) {
    const Matcher *m = c->m;
    const State from = m->states.at[hypothesis];
    for (uint32_t i = m->first_token[from.end]; i < m->first_token[from.end + 1]; i++) {
        const ww_edge *edge = &m->tokens[i].edge;
        if (edge->add_cost >= WW_NEVER || !set_has(m, m->can_consume, from.label, (uint32_t)edge->end)) continue;
        Target next = {from.kind | AFTER_ADD, from.label, from.sense, (uint32_t)edge->end,
                       (uint64_t)from.cost + (uint32_t)(edge->cost + edge->add_cost)};
        reach(c, next, WW_ADD, hypothesis, i);
    }
}

static bool heeds_sense(const Position *slot) { return slot->is_head || slot->class_count; }

static inline uint32_t fill_slot(Chart *c, uint32_t hypothesis, uint32_t phrase) {
    Matcher *m = c->m;
    const State *from = &m->states.at[hypothesis], *child = &m->states.at[phrase];
    const Position *slot = &m->positions.at[from->label];
    uint32_t class_cost = slot->class_count ? ww_class_cost(m, slot, child->sense) : 0;
    if (class_cost >= WW_NEVER) return NONE;
    Target next = {MATCHED, slot->next, slot->is_head ? child->sense : from->sense, child->end,
                   (uint64_t)from->cost + child->cost + class_cost};
    return reach(c, next, WW_FILL, hypothesis, phrase);
}

static inline uint32_t add_adjunct(Chart *c, uint32_t hypothesis, const Span *span, uint32_t category) {
    const State *from = &c->m->states.at[hypothesis];
    Target next = {from->kind & MATCHED, from->label, from->sense, span->end,
                   (uint64_t)from->cost + span->cost + (uint32_t)c->m->search->adjunct_costs[category]};
    return reach(c, next, WW_ADJUNCT, hypothesis, span->any_sense);
}

/* Takes the steps that consume what starts where the hypothesis ends. */
static void extend(Chart *c, uint32_t hypothesis) {
    Matcher *m = c->m;
    uint32_t at = m->states.at[hypothesis].label, node = m->states.at[hypothesis].end;
    const Position *position = &m->positions.at[at];
    const uint32_t *first_span = &m->first_span[node * WW_MAX_CATEGORIES];
    const Span *spans = m->spans.at;

    if (position->kind == LITERAL) match_literal(c, hypothesis, node);
    if (position->kind == SLOT) {
        for (uint32_t i = first_span[position->category]; i != NONE; i = spans[i].next) {
            if (!set_has(m, m->can_finish, position->next, spans[i].end)) continue;
            if (!heeds_sense(position)) fill_slot(c, hypothesis, spans[i].any_sense);
            else
                for (uint32_t phrase = spans[i].first_phrase; phrase != NONE; phrase = m->states.at[phrase].link)
                    fill_slot(c, hypothesis, phrase);
        }
    }
    for (uint32_t rest = position->adjuncts & m->categories_at[node]; rest; rest &= rest - 1)
        for (uint32_t i = first_span[lowest_bit(rest)]; i != NONE; i = spans[i].next)
            if (set_has(m, m->can_finish, at, spans[i].end)) add_adjunct(c, hypothesis, &spans[i], lowest_bit(rest));
    add_tokens(c, hypothesis);
}

/* ---- The budget ---- */

/* Gives the current start an even share of the work that a narrowed search has left. */
static void ration_work(Chart *c) {
    c->work_limit = c->m->work + (c->narrow_work_end - c->m->work) / (c->start + 1);
}

static bool may_work(Chart *c) {
    Matcher *m = c->m;
    if (!m->narrowed && (m->work >= c->work_limit || m->states.count + m->arcs.count > MAX_STORED)) {
        m->narrowed = true;
        c->beam = 0;
        c->narrow_work_end = m->work + NARROW_WORK;
        ration_work(c);
    }
    return m->work < c->work_limit;
}

/* ---- One span ---- */

static uint32_t take_cheapest(Matcher *m, uint32_t *list) {
    State *states = m->states.at;
    uint32_t *cheapest = list;
    for (uint32_t *link = list; *link != NONE; link = &states[*link].link)
        if (states[*link].cost <= states[*cheapest].cost) cheapest = link;
    uint32_t taken = *cheapest;
    *cheapest = states[taken].link;
    return taken;
}

/* Starts the patterns that can begin with this phrase. */
static void sow(Chart *c, uint32_t phrase, const Span *span, bool is_first_of_span) {
    const Matcher *m = c->m;
    uint32_t category = m->states.at[phrase].label;
    const Seeds *seeds = &c->by_slot[category];
    for (uint32_t i = 0; i < seeds->count; i++) {
        Seed seed = seeds->at[i];
        const Position *slot = &m->positions.at[seed.position];
        if (!set_has(m, m->can_finish, slot->next, span->end)) continue;
        if (heeds_sense(slot)) settle(c, fill_slot(c, seed.state, phrase));
        else if (is_first_of_span) settle(c, fill_slot(c, seed.state, span->any_sense));
    }
    seeds = &c->by_adjunct[category];
    for (uint32_t i = 0; is_first_of_span && i < seeds->count; i++)
        if (set_has(m, m->can_finish, seeds->at[i].position, span->end))
            settle(c, add_adjunct(c, seeds->at[i].state, span, category));
}

/* A phrase can give others of the same span, but only dearer ones: so the cheapest is always final. */
static void finish_phrases(Chart *c, uint32_t end) {
    Matcher *m = c->m;
    while (c->phrases_at[end] != NONE) {
        uint32_t phrase = take_cheapest(m, &c->phrases_at[end]);
        uint32_t category = m->states.at[phrase].label, cost = m->states.at[phrase].cost;
        uint32_t *first = &m->first_span[c->start * WW_MAX_CATEGORIES + category];
        bool is_first_of_span = *first == NONE || m->spans.at[*first].end != end;
        if (is_first_of_span) {
            uint32_t any_sense = new_state(m, ANY_SENSE, category, 0, c->start, end);
            PUSH(m, m->spans, (Span){end, cost, .any_sense = any_sense, .first_phrase = NONE, .next = *first});
            *first = m->spans.count - 1;
            m->categories_at[c->start] |= 1u << category;
        }
        Span *span = &m->spans.at[*first];
        if (m->search->beam >= 0 && cost - span->cost > (uint32_t)m->search->beam) continue;
        if (m->narrowed && span->phrase_count >= NARROW_SENSES) continue;
        span->phrase_count++;
        m->states.at[phrase].link = span->first_phrase;
        span->first_phrase = phrase;
        offer(m, span->any_sense, CHOOSE_SENSE, NONE, phrase, cost);
        if (may_work(c)) sow(c, phrase, span, is_first_of_span);
    }
}

static bool is_worth_extending(const Chart *c, const State *hypothesis) {
    if (!set_has(c->m, c->m->can_consume, hypothesis->label, hypothesis->end)) return false;
    const Cell *cell = probe(c, key_of(c, hypothesis->kind, hypothesis->label, hypothesis->end));
    return hypothesis->cost - cell->least_cost <= c->beam;
}

static void extend_hypotheses(Chart *c, uint32_t end) {
    Matcher *m = c->m;
    uint32_t *list = &c->hypotheses_at[end];
    for (uint32_t *link = list; *link != NONE;) {
        State *state = &m->states.at[*link];
        if (is_worth_extending(c, state)) link = &state->link;
        else *link = state->link;
    }
    for (uint32_t narrow_count = 0; *list != NONE && narrow_count < NARROW_HYPOTHESES && may_work(c);) {
        uint32_t hypothesis = *list;
        if (m->narrowed) hypothesis = take_cheapest(m, list);
        else *list = m->states.at[hypothesis].link;
        narrow_count += m->narrowed;
        extend(c, hypothesis);
    }
    *list = NONE;
}

/* ---- One start node ---- */

static void find_phrases(Chart *c) {
    Matcher *m = c->m;
    c->cell_count = 0;
    if (m->narrowed) ration_work(c);
    for (uint32_t i = m->first_token[c->start]; i < m->first_token[c->start + 1]; i++) {
        const ww_edge *edge = &m->tokens[i].edge;
        if (edge->category < 0) continue;
        Target phrase = {PHRASE, (uint32_t)edge->category, known_sense(m, (uint32_t)edge->sense),
                         (uint32_t)edge->end, (uint32_t)edge->cost};
        reach(c, phrase, READY_MADE, NONE, i);
    }
    for (uint32_t i = 0; i < c->by_literal.count; i++) match_literal(c, c->by_literal.at[i].state, c->start);

    for (uint32_t end = c->start + 1; end < m->lattice->node_count; end++) {
        for (uint32_t i = c->hypotheses_at[end]; i != NONE; i = m->states.at[i].link) settle(c, i);
        finish_phrases(c, end);
        extend_hypotheses(c, end);
    }
}

static void offer_part(Chart *c, uint32_t op, uint32_t item, uint32_t end, uint64_t cost) {
    Matcher *m = c->m;
    uint32_t rest = m->cover_at[end], *cover = &m->cover_at[c->start];
    if (rest == NONE || (cost += m->states.at[rest].cost) >= MAX_COST) return;
    if (*cover == NONE) *cover = new_state(m, COVER, 0, 0, c->start, m->lattice->node_count - 1);
    offer(m, *cover, op, rest, item, (uint32_t)cost);
}

static void find_covers(Chart *c) {
    const Matcher *m = c->m;
    int32_t break_cost = m->lattice->nodes[c->start].break_cost;
    for (uint32_t category = 0; break_cost < WW_NEVER && category < WW_MAX_CATEGORIES; category++) {
        int32_t goal_cost = m->search->goal_costs[category];
        if (goal_cost >= WW_NEVER) continue;
        for (uint32_t i = m->first_span[c->start * WW_MAX_CATEGORIES + category]; i != NONE; i = m->spans.at[i].next)
            for (uint32_t phrase = m->spans.at[i].first_phrase; phrase != NONE; phrase = m->states.at[phrase].link)
                offer_part(c, SEGMENT, phrase, m->spans.at[i].end,
                           (uint64_t)m->states.at[phrase].cost + (uint32_t)(goal_cost + break_cost));
    }
    for (uint32_t i = m->first_token[c->start]; i < m->first_token[c->start + 1]; i++) {
        const ww_edge *edge = &m->tokens[i].edge;
        if (edge->skip_cost < WW_NEVER)
            offer_part(c, SKIP, i, (uint32_t)edge->end, (uint32_t)(edge->cost + edge->skip_cost));
    }
}

/* A candidate has a seed at its first position, and at each that deletions alone lead to. */
static void make_seeds(Chart *c, uint32_t number) {
    Matcher *m = c->m;
    const Candidate *candidate = &m->candidates.at[number];
    uint32_t sense = candidate->has_head ? 0 : known_sense(m, candidate->pattern.sense);
    uint32_t cost = candidate->prior, previous = NONE;
    for (uint32_t at = candidate->first_position; m->positions.at[at].kind != PATTERN_END;
         at = m->positions.at[at].next) {
        const Position *position = &m->positions.at[at];
        Seed seed = {new_state(m, UNMATCHED, at, sense, 0, 0), at};
        if (previous == NONE) offer(m, seed.state, BEGIN, NONE, number, cost);
        else offer(m, seed.state, WW_DELETE, previous, NONE, cost);
        if (position->kind == SLOT) PUSH(m, c->by_slot[position->category], seed);
        else if (position->word != NONE || position->alter_group) PUSH(m, c->by_literal, seed);
        for (uint32_t rest = position->adjuncts; rest; rest &= rest - 1) PUSH(m, c->by_adjunct[lowest_bit(rest)], seed);
        if (position->delete_cost == WW_NEVER) return;
        cost += position->delete_cost;
        previous = seed.state;
    }
}

void ww_fill_chart(Matcher *m) {
    uint32_t node_count = m->lattice->node_count;
    m->cover_at = ww_allocate_nones(m, node_count + 1);
    if (node_count == 0) return;
    m->first_span = ww_allocate_nones(m, node_count * WW_MAX_CATEGORIES);
    m->categories_at = ww_allocate(m, node_count, sizeof(uint32_t));
    ww_begin_lookahead(m);
    Chart chart = {
        .m = m,
        .cells = ww_allocate(m, 1024, sizeof(Cell)),
        .mask = 1023,
        .hypotheses_at = ww_allocate_nones(m, node_count),
        .phrases_at = ww_allocate_nones(m, node_count),
        .beam = m->search->beam < 0 ? MAX_COST : (uint32_t)m->search->beam,
        .work_limit = m->search->max_steps < 0 ? INT64_MAX : m->search->max_steps,
    };

    uint32_t last = node_count - 1;
    m->cover_at[last] = new_state(m, COVER, 0, 0, last, last);
    offer(m, m->cover_at[last], BEGIN, NONE, NONE, 0);
    for (uint32_t i = 0; i < m->candidates.count; i++) make_seeds(&chart, i);

    for (chart.start = last; chart.start-- > 0;) {
        ww_extend_lookahead(m, chart.start + 1);
        find_phrases(&chart);
        find_covers(&chart);
    }
}
