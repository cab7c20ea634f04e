/* effects.c: the graph of forms and variables, and the rules by which facts spread in it. */
#include "toplevel/effects.h"

#include "core/system.h"
#include "emit/tree.h"
#include "toplevel/history.h"

enum {
    EFFECT_FACTS = CHANGES_OWN | CHANGES_GLOBAL | CHANGES_ANY | CHANGES_WANTED | MAKES_PROCEDURE,
    VALUE_FACTS = SEES_OBJECT | SEES_CHANGING | SEES_FAILURE | SEES_DOUBT | PRINTS,
    /* Only in Vertex.stored: the values may go into any object. */
    STORED_ANYWHERE = IS_OBJECT
};

/* The variable that stands for all expand-time values but transformers. */
#define EXPAND_TIME_VALUES V_TRUE

typedef struct Edge {
    Header header;
    Vertex *form, *variable;
    Mention mention;
} Edge;
TRACED_THROUGH(Edge, variable);

Effects *hyi_new_effects(Context *ctx, Unit *unit, uint64_t start)
{
    Table *variables = hyi_table_new(ctx);
    Effects *effects = NEW(ctx, T_PRIVATE, Effects);

    *effects = (Effects){effects->header, unit, variables, V_NIL, V_NIL, start};
    return effects;
}

Vertex *hyi_new_vertex(Context *ctx, Value subject, uint64_t time, unsigned facts)
{
    Vertex *vertex = NEW(ctx, T_PRIVATE, Vertex);

    *vertex = (Vertex){vertex->header, V_NIL, V_NIL, subject, .time = time, .facts = facts};
    return vertex;
}

/* ---- The rules ---- */

/* A vertex that gains anything waits on the scratch stack, to pass it on. */
static void gain(Context *ctx, Vertex *vertex, const Vertex *from, unsigned facts, unsigned stored)
{
    if (!(facts & ~vertex->facts) && !(stored & ~vertex->stored))
        return;
    if (facts & ~vertex->facts & SEES_FAILURE ||
        (!vertex->culprit && (facts | stored) & SEES_DOUBT))
        vertex->culprit = from->culprit;
    vertex->facts |= facts;
    vertex->stored |= stored;
    push(ctx, vertex);
}

/* The facts of a value that `form` computes. A procedure in it may have its own state. */
static unsigned facts_of_result(const Vertex *form)
{
    unsigned facts = form->facts & (EFFECT_FACTS | VALUE_FACTS);

    if (!has_facts(form, MAKES_PROCEDURE))
        return facts & VALUE_FACTS;
    return facts & CHANGES_OWN ? facts | CHANGES_ANY : facts;
}

/* The same for what it stores. If it has not run, those places still have their earlier values. */
static unsigned facts_of_stores(const Vertex *form)
{
    return (facts_of_result(form) & ~(unsigned)SEES_FAILURE) |
           (has_facts(form, SEES_FAILURE) ? SEES_DOUBT : 0) |
           (has_facts(form, CHANGES_ANY) ? STORED_ANYWHERE : 0);
}

static bool is_of_top_level(const Effects *effects, const Vertex *variable)
{
    return variable->subject == EXPAND_TIME_VALUES ||
           ((const Variable *)variable->subject)->unit == effects->unit;
}

static void cross_change(Context *ctx, Vertex *form, Vertex *variable, bool assigns)
{
    unsigned stored = form->stored & ~(unsigned)STORED_ANYWHERE;

    gain(ctx, variable, form, stored | IS_CHANGED | (assigns ? IS_OBJECT | IS_SHARED : 0), 0);
    gain(ctx, form, variable,
         CHANGES_GLOBAL | (has_facts(variable, IS_WANTED) ? CHANGES_WANTED : 0) |
             (!assigns && has_facts(variable, IS_SHARED) ? CHANGES_ANY : 0),
         0);
}

static void cross_edge(Context *ctx, const Effects *effects, const Edge *edge)
{
    Vertex *form = edge->form, *variable = edge->variable;

    spend(ctx, 2);
    if (edge->mention == MENTION_GIVES) {
        unsigned facts = has_facts(form, IS_PROCEDURE) ? form->facts & (EFFECT_FACTS | VALUE_FACTS)
                                                       : facts_of_result(form);

        gain(ctx, variable, form, facts | (form->facts & (IS_OBJECT | IS_SHARED | IS_PARAMETER)),
             0);
        gain(ctx, form, variable, variable->facts & IS_WANTED, variable->stored);
        return;
    }
    gain(ctx, form, variable, variable->facts & (EFFECT_FACTS | VALUE_FACTS), 0);
    /* A library has an instance of its own at expand time, whose state is not followed. */
    gain(ctx, variable, form, is_of_top_level(effects, variable) ? form->facts & IS_WANTED : 0,
         form->stored);
    if (edge->mention == MENTION_CALLS ? has_facts(variable, IS_PARAMETER)
                                       : edge->mention != MENTION_READS)
        cross_change(ctx, form, variable, edge->mention == MENTION_ASSIGNS);
}

/* What follows from the facts of one vertex. */
static void conclude(Context *ctx, Effects *effects, Vertex *vertex)
{
    if (has_type(vertex->subject, T_NODE)) {
        if (vertex->facts & (IS_ACTIVE | IS_EXPAND_TIME) &&
            vertex->facts & (CHANGES_GLOBAL | CHANGES_ANY))
            vertex->stored |= facts_of_stores(vertex);
        if (has_facts(vertex, IS_ACTIVE))
            effects->news = cons(ctx, vertex, effects->news);
        return;
    }
    if (has_facts(vertex, IS_OBJECT) && vertex->stored & STORED_ANYWHERE)
        vertex->facts |= vertex->stored;
    if (has_facts(vertex, IS_WANTED | IS_OBJECT))
        vertex->facts |= SEES_OBJECT;
    if (has_facts(vertex, IS_WANTED | IS_CHANGED))
        vertex->facts |= SEES_CHANGING;
}

static void spread_facts(Context *ctx, Effects *effects, size_t base)
{
    while (ctx->stack.top > base) {
        Vertex *vertex = pop(ctx);

        conclude(ctx, effects, vertex);
        for (Value rest = vertex->edges; rest != V_NIL; rest = cdr(rest))
            cross_edge(ctx, effects, car(rest));
    }
}

void hyi_add_facts(Context *ctx, Effects *effects, Vertex *vertex, unsigned facts)
{
    size_t base = ctx->stack.top;

    gain(ctx, vertex, vertex, facts, 0);
    spread_facts(ctx, effects, base);
}

/* ---- Building ---- */

static Vertex *vertex_of(Context *ctx, Effects *effects, Value variable)
{
    Vertex *vertex = hyi_table_get(effects->variables, variable);

    if (vertex)
        return vertex;
    vertex = hyi_new_vertex(ctx, variable, 0, 0);
    hyi_table_put(ctx, effects->variables, variable, vertex);
    if (is_variable(variable) && !is_system_variable(variable))
        effects->unread = cons(ctx, vertex, effects->unread);
    return vertex;
}

static void add_edge(Context *ctx, Effects *effects, Vertex *form, Value subject, Mention mention)
{
    Vertex *variable = vertex_of(ctx, effects, subject);
    const Edge *latest = variable->edges == variable->taken ? NULL : car(variable->edges);

    if (latest && latest->form == form && latest->mention == mention)
        return;
    Edge *edge = NEW(ctx, T_PRIVATE, Edge);
    *edge = (Edge){edge->header, form, variable, mention};
    form->edges = cons(ctx, edge, form->edges);
    variable->edges = cons(ctx, edge, variable->edges);
    cross_edge(ctx, effects, edge);
}

/* The fields follow the type, the constructor and the predicate. */
static void add_modifiers(Context *ctx, Effects *effects, const Node *record)
{
    for (size_t i = 3; i < child_count(record); i++) {
        if (child_count(record->children[i]) == 3) {
            Vertex *modifier = vertex_of(ctx, effects, last_child(record->children[i])->data);
            gain(ctx, modifier, modifier, CHANGES_ANY, 0);
        }
    }
}

static void add_code(Context *ctx, Effects *effects, Vertex *form, Node *code)
{
    const Node *node = form->subject;
    Variable *given = gives_value(node) ? code->data : NULL;
    Node *value = given ? code->children[0] : code;
    Value mentions;

    if (standard_form_of(code) == CORE_RECORD) {
        add_modifiers(ctx, effects, code);
        return;
    }
    if (!value)
        return;
    form->facts |= hyi_survey(ctx, value, &mentions) | (given ? hyi_facts_of_value(value) : 0);
    if (node->kind == HY_CORE_FORM) /* a definition of the host */
        form->facts |= IS_PROCEDURE;
    if (has_facts(form, IS_PROCEDURE))
        form->facts &= ~(unsigned)IS_ACTIVE;
    push(ctx, form);
    if (given)
        add_edge(ctx, effects, form, given, MENTION_GIVES);
    for (; mentions != V_NIL; mentions = cdr(mentions))
        add_edge(ctx, effects, form, car(car(mentions)), (Mention)fixnum_size(cdr(car(mentions))));
}

/* Those of a library, and those that a hy_env has from earlier calls. */
static void add_outer_definitions(Context *ctx, Effects *effects, const Variable *variable)
{
    Node *code = variable->global->definition;

    for (const Version *version = variable->global->version; version && code;) {
        spend(ctx, 1);
        if (variable->unit != effects->unit || version->time < effects->start)
            add_code(ctx, effects, hyi_new_vertex(ctx, code, 0, 0), code);
        version = version->earlier;
        code = version ? version->definition : NULL;
    }
}

void hyi_enter_form(Context *ctx, Effects *effects, Vertex *form, Node *code)
{
    size_t base = ctx->stack.top;

    add_code(ctx, effects, form, code);
    while (effects->unread != V_NIL) {
        const Vertex *variable = car(effects->unread);
        effects->unread = cdr(effects->unread);
        add_outer_definitions(ctx, effects, variable->subject);
    }
    spread_facts(ctx, effects, base);
}

Vertex *hyi_enter_expand_time_code(Context *ctx, Effects *effects, Node *code, bool is_transformer)
{
    Vertex *vertex = hyi_new_vertex(ctx, code, 0, IS_PROCEDURE | IS_EXPAND_TIME);
    Node *lambda = hyi_lambda_of_transformer(code);
    size_t base = ctx->stack.top;

    hyi_enter_form(ctx, effects, vertex, lambda ? lambda : code);
    if ((!is_transformer || hyi_makes_compile_time_value(code)) &&
        hyi_uses_top_level(ctx, effects, vertex))
        add_edge(ctx, effects, vertex, EXPAND_TIME_VALUES, MENTION_GIVES);
    else if (hyi_table_get(effects->variables, EXPAND_TIME_VALUES))
        add_edge(ctx, effects, vertex, EXPAND_TIME_VALUES, MENTION_READS);
    spread_facts(ctx, effects, base);
    return vertex;
}

/* ---- Questions ---- */

bool hyi_uses_top_level(Context *ctx, const Effects *effects, const Vertex *code)
{
    for (Value rest = code->edges; rest != V_NIL; rest = cdr(rest)) {
        const Vertex *variable = ((const Edge *)car(rest))->variable;

        spend(ctx, 1);
        if (is_of_top_level(effects, variable) &&
            (variable->subject == EXPAND_TIME_VALUES || !is_unknown(variable->subject)))
            return true;
    }
    return false;
}

Value hyi_take_users(Context *ctx, const Effects *effects, const Variable *variable)
{
    Vertex *vertex = hyi_table_get(effects->variables, variable);
    Value forms = V_NIL;

    if (!vertex)
        return forms;
    for (Value rest = vertex->edges; rest != vertex->taken; rest = cdr(rest))
        forms = cons(ctx, ((Edge *)car(rest))->form, forms);
    vertex->taken = vertex->edges;
    return forms;
}
