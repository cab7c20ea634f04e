/*
 * lower.c: the one walk over the code that goes to the host.
 *
 * A node is rewritten before its children are visited, so what a rewrite adds is lowered too.
 */
#include "base/fail.h"
#include "core/spell.h"
#include "core/system.h"
#include "emit/linker.h"
#include "emit/notation.h"
#include "syntax/identifier.h"
#include "syntax/notation.h"

static bool host_has_form(const Linker *linker, CoreForm form)
{
    if (!linker->target->keywords->items[form])
        return false;
    return linker->forms >> form & 1 ||
           hyi_host_has(linker->ctx, linker->target,
                        hyi_standard_spelling(hyi_core_form_name(form)));
}

static void begin_using_form(Linker *linker, const Node *node, CoreForm form)
{
    if (!linker->target->keywords->items[form])
        hyi_fail_at(linker->ctx, HY_ERR_TARGET, linker->needed ? linker->user : position_of(node),
                    "the target %s has no core form %s", linker->target->name->text,
                    hyi_core_form_name(form));
    linker->forms |= 1U << form;
}

static inline void use_form(Linker *linker, const Node *node, CoreForm form)
{
    if (UNLIKELY(!(linker->forms >> form & 1)))
        begin_using_form(linker, node, form);
}

/* ---- Records ---- */

/*
 * A host may define a record's procedures as macros, as Guile does. So a variable that may change,
 * or be used by an earlier form, is defined apart: this pushes such definitions for `part`.
 */
static void detach_record_binders(Linker *linker, Node *part)
{
    Context *ctx = linker->ctx;
    Variable *variable = node_variable(part);

    for (size_t i = 0; i < child_count(part); i++)
        detach_record_binders(linker, part->children[i]); /* two levels deep */
    if (!variable || !(has_flag(variable, VARIABLE_ASSIGNED) ||
                       (variable->global && variable->unit->kind == UNIT_SCRIPT)))
        return;
    Node *definition = new_node(ctx, HY_CORE_DEFINE, node_place(part), variable, 1);
    part->data = hyi_linked_variable(linker, variable->symbol, variable->global != NULL);
    definition->children[0] = new_reference(ctx, node_place(part), part->data);
    push(ctx, definition);
}

static bool defines_records(const Node *body)
{
    for (size_t i = 0; i < child_count(body); i++)
        if (standard_form_of(body->children[i]) == CORE_RECORD)
            return true;
    return false;
}

/* `body` is a program or a letrec*. Record types that the host defines move to its start. */
static Node *lower_records(Linker *linker, const Node *body)
{
    Context *ctx = linker->ctx;
    size_t base = ctx->stack.top;
    bool are_native = host_has_form(linker, CORE_RECORD);

    push(ctx, body->data);
    for (size_t i = 0; are_native && i < child_count(body); i++)
        if (standard_form_of(body->children[i]) == CORE_RECORD)
            push(ctx, body->children[i]);
    for (size_t i = 0; i < child_count(body); i++) {
        Node *child = body->children[i];
        if (standard_form_of(child) != CORE_RECORD) {
            push(ctx, child);
        } else if (are_native) {
            detach_record_binders(linker, child);
        } else {
            const Node *definitions = hyi_spell_out(ctx, child);
            for (size_t j = 0; j < child_count(definitions); j++)
                push(ctx, definitions->children[j]);
        }
    }
    Node *lowered = (Node *)hyi_pop_array(ctx, T_NODE, base);
    lowered->header = body->header;
    lowered->kind = body->kind;
    return lowered;
}

/* ---- Other forms that a host may lack ---- */

/* ((lambda (variable ...) (set! variable value) ... body) #f ...) */
static Node *lower_letrec(Context *ctx, Node *letrec)
{
    size_t count = child_count(letrec) - 1;
    Position place = node_place(letrec);
    Node *call = new_node(ctx, HY_CORE_CALL, place, NULL, count + 1);
    Node *clause = (call->children[0] = new_lambda(ctx, place, count))->children[0];

    for (size_t i = 0; i < count; i++) {
        Node *definition = letrec->children[i];
        clause->children[i] = new_binder(ctx, definition->data);
        call->children[i + 1] = new_constant(ctx, place, V_FALSE);
        definition->kind = HY_CORE_SET;
        set_flag(definition->data, VARIABLE_ASSIGNED);
    }
    letrec->kind = HY_CORE_BEGIN;
    clause->children[count] = letrec;
    return call;
}

/* (%case-lambda '(arity ...) procedure ...), where -n stands for at least n - 1 arguments. */
static Node *lower_case_lambda(Context *ctx, const Node *lambda)
{
    Node *call = hyi_system_call(ctx, node_place(lambda), "%case-lambda", child_count(lambda) + 1);
    ListBuilder arities = EMPTY_LIST;

    for (size_t i = 0; i < child_count(lambda); i++) {
        Node *clause = lambda->children[i];
        intptr_t count = (intptr_t)child_count(clause) - 1;
        append_item(ctx, &arities, fixnum(has_flag(clause, NODE_DOTTED) ? -count : count));
        call->children[i + 2] = new_node(ctx, HY_CORE_LAMBDA, node_place(clause), NULL, 1);
        call->children[i + 2]->children[0] = clause;
    }
    call->children[1] = new_constant(ctx, node_place(lambda), arities.head);
    return call;
}

/* Where R7RS's procedure is called as R6RS allows, a host that has only R6RS's needs no adaptor. */
static void choose_plain_procedure(const Linker *linker, Node *call)
{
    Context *ctx = linker->ctx;
    Node *callee = call->children[0];
    const char *name = ((const Variable *)callee->data)->symbol->text;
    size_t arity = hyi_shared_arity(name);

    if (arity && arity == child_count(call) - 1 && !hyi_host_has(ctx, linker->target, name))
        callee->data = hyi_system_named(ctx, hyi_standard_spelling(name));
}

/* R6RS's flush-output-port has no default port. */
static Node *supply_default_port(const Linker *linker, Node *call)
{
    Context *ctx = linker->ctx;
    Variable *callee = call->children[0]->data;

    if (!hyi_symbol_is(callee->symbol, "flush-output-port") ||
        !hyi_host_has(ctx, linker->target, "put-u8"))
        return call;
    Node *explicit = new_call(ctx, node_place(call), callee, 1);
    explicit->children[1] = hyi_system_call(ctx, node_place(call), "current-output-port", 0);
    return explicit;
}

static inline Node *lower_call(const Linker *linker, Node *call)
{
    const Node *callee = call->children[0];

    if (callee->kind != HY_CORE_GLOBAL || ((Variable *)callee->data)->unit->kind != UNIT_SYSTEM)
        return call;
    if (child_count(call) == 1)
        return supply_default_port(linker, call);
    /* The second character is enough to pass over all but r7rs:NAME. */
    if (((Variable *)callee->data)->symbol->text[1] == '7')
        choose_plain_procedure(linker, call);
    return call;
}

/* ---- The walk ---- */

/* An environment may be made for one eval. Its host variables must not keep it alive for good. */
static Table *table_for_global(Linker *linker, const Variable *variable)
{
    bool is_passing = variable->unit == linker->unit && linker->unit != linker->linkage->founder &&
                      has_flag(variable, VARIABLE_EXTERNAL) &&
                      !has_flag(variable->global, GLOBAL_STANDS_IN);

    return is_passing ? hyi_table_in(linker->ctx, &linker->passing) : linker->linkage->known;
}

/* Returns the variable that the output has for it. */
static Variable *note_named_global(Linker *linker, Variable *variable)
{
    Context *ctx = linker->ctx;
    Table *known = table_for_global(linker, variable);
    Variable *noted = recall(linker->linkage, known, variable);

    if (noted)
        return noted;
    if (variable->unit->kind == UNIT_LIBRARY) {
        noted = recall(linker->linkage, linker->linkage->known, variable->global);
        noted = noted ? noted : hyi_name_library_variable(linker, variable);
        linker->referenced = cons(ctx, variable->unit, linker->referenced);
    } else {
        bool is_imported = variable->unit->kind == UNIT_HOST && variable->unit->name;
        noted = is_imported ? hyi_name_host_variable(linker, variable) : variable;
        append_item(ctx, &linker->globals, noted);
    }
    /* An unfinished library cannot go with this output, so its next use must come here again. */
    bool is_ahead = variable->unit->kind == UNIT_LIBRARY && !variable->unit->code;
    remember(ctx, linker->linkage, known, is_ahead ? (Value)variable->global : variable, noted);
    return noted;
}

static inline RecentProvision *recent_provision(Linker *linker, const Variable *variable)
{
    return &linker->recent[variable->serial % COUNT_OF(linker->recent)];
}

static NOINLINE void note_other_global(Linker *linker, Node *node)
{
    Variable *variable = node->data;
    UnitKind owner = variable->unit->kind;

    if (owner == UNIT_SYSTEM) {
        hyi_provide(linker, node);
        if (node->data == variable)
            return; /* it is put off */
    } else if (owner != UNIT_PROGRAM || has_flag(variable, VARIABLE_EXTERNAL) ||
               linker->keeps_names || host_evaluates(linker->ctx)) {
        node->data = note_named_global(linker, variable);
    }
    *recent_provision(linker, variable) = (RecentProvision){variable, node->data};
}

static ALWAYS_INLINE void note_global(Linker *linker, Node *node)
{
    const RecentProvision *recent = recent_provision(linker, node->data);

    if (recent->variable == node->data)
        node->data = recent->stand_in;
    else
        note_other_global(linker, node);
}

static inline void note_variable(Linker *linker, Node *node)
{
    if (((const Variable *)node->data)->global)
        note_global(linker, node);
}

/* Whether there is surely nothing in `constant` to build, and little to pay for. */
static inline bool is_simple_constant(const Context *ctx, const Node *constant)
{
    return !is_object(constant->data) ||
           (is_identifier(constant->data) && !has_flag(constant, NODE_SYNTAX) &&
            is_plain_symbol(symbol_of(constant->data)) && !ctx->emit->originals);
}

static void note_constant(Linker *linker, Node *node)
{
    if (!is_simple_constant(linker->ctx, node))
        hyi_lower_constant(linker, node);
    else if (node->data == V_UNSPECIFIED ||
             hyi_can_write(linker->ctx, linker->target, node->data, false))
        set_flag(node, NODE_WRITABLE);
    linker->may_be_unwritable |= !has_flag(node, NODE_WRITABLE);
    if (node->kind != HY_CORE_CONSTANT)
        note_global(linker, node);
    else if (node->data == V_UNSPECIFIED)
        use_form(linker, node, CORE_IF);
    else if (!(linker->forms >> CORE_QUOTE & 1) && !evaluates_to_itself(node->data))
        use_form(linker, node, CORE_QUOTE);
}

void hyi_note_host_keyword(Linker *linker, Symbol *keyword)
{
    if (!recall(linker->linkage, linker->linkage->forms, keyword)) {
        remember(linker->ctx, linker->linkage, linker->linkage->forms, keyword, V_TRUE);
        append_item(linker->ctx, &linker->keywords, keyword);
    }
}

static Node *note_host_form(Linker *linker, Node *form)
{
    if (!hyi_table_get(linker->target->literals, form->data))
        hyi_provide_keyword(linker, form);
    hyi_note_host_keyword(linker, form->data);
    return form;
}

static Node *lower_body(Linker *linker, Node *letrec)
{
    if (defines_records(letrec))
        letrec = lower_records(linker, letrec);
    if (!has_only_definitions(letrec)) {
        use_form(linker, letrec, CORE_LAMBDA);
        use_form(linker, letrec, CORE_DEFINE);
    } else if (host_has_form(linker, CORE_LETREC)) {
        use_form(linker, letrec, CORE_LETREC);
    } else {
        return lower_letrec(linker->ctx, letrec);
    }
    return letrec;
}

/* Returns the node that takes the place of `node`, and that needs no more rewriting itself. */
static inline Node *lower_node(Linker *linker, Node *node)
{
    switch ((hy_kind)node->kind) {
    case HY_CORE_PROGRAM:
        return defines_records(node) ? lower_records(linker, node) : node;
    case HY_CORE_SET:
        use_form(linker, node, CORE_SET);
        note_variable(linker, node);
        return node;
    case HY_CORE_DEFINE:
        if (((const Variable *)node->data)->global) {
            use_form(linker, node, CORE_DEFINE);
            note_global(linker, node);
        }
        return node;
    case HY_CORE_IF:
        use_form(linker, node, CORE_IF);
        return node;
    case HY_CORE_BEGIN:
        use_form(linker, node, CORE_BEGIN);
        return node;
    case HY_CORE_LAMBDA:
        if (child_count(node) != 1 && !host_has_form(linker, CORE_CASE_LAMBDA))
            return lower_case_lambda(linker->ctx, node);
        use_form(linker, node, child_count(node) == 1 ? CORE_LAMBDA : CORE_CASE_LAMBDA);
        return node;
    case HY_CORE_CALL:
        return lower_call(linker, node);
    case HY_CORE_LETREC:
        return lower_body(linker, node);
    case HY_CORE_FORM:
        if (!has_flag(node, NODE_STANDARD))
            return has_flag(node, NODE_BLOCK) ? node : note_host_form(linker, node);
        if (!host_has_form(linker, standard_form_of(node)))
            return hyi_spell_out(linker->ctx, node);
        use_form(linker, node, standard_form_of(node));
        return node;
    default:
        linker->may_be_unwritable |= node->kind == HY_CORE_DATUM;
        return node;
    }
}

/*
 * Returns false for a node of any other kind. The value of a constant is seldom in the cache, so
 * each constant is left in `*waiting` until the next, while that is fetched.
 */
static ALWAYS_INLINE bool lower_leaf(Linker *linker, Node *node, Node **waiting)
{
    if (node->kind == HY_CORE_GLOBAL) {
        note_global(linker, node);
    } else if (node->kind == HY_CORE_BINDER) {
        note_variable(linker, node);
    } else if (node->kind == HY_CORE_CONSTANT && !is_fixnum(node->data)) {
        PREFETCH(node->data);
        if (*waiting)
            note_constant(linker, *waiting);
        *waiting = node;
    } else {
        return node->kind == HY_CORE_CONSTANT;
    }
    return true;
}

/* The stack holds, for each node on the way down, the range of its children that are to come. */
Node *hyi_lower(Linker *linker, Node *code)
{
    enum { SIBLINGS_AHEAD = 4 }; /* the definitions of a body lie far from their values */
    Context *ctx = linker->ctx;
    size_t base = ctx->stack.top;
    Header dialect = (Header)output_dialect(linker->unit) * NODE_DIALECT_UNIT;
    Node **next = &code, **end = next + 1, *waiting = NULL;

    while (next != end || ctx->stack.top > base) {
        if (next == end) {
            const Value *range = ctx->stack.items + (ctx->stack.top -= 2);
            next = range[0];
            end = range[1];
            PREFETCH(end - next > SIBLINGS_AHEAD ? next[SIBLINGS_AHEAD] : NULL);
        }
        Node *node = *next++;
        prefetch_around(node);
        if (node->kind == HY_CORE_LOCAL || lower_leaf(linker, node, &waiting)) {
            node->header |= dialect;
            continue;
        }
        next[-1] = node = lower_node(linker, node);
        node->header |= dialect;
        size_t length = node->length;
        if (length == 1)
            continue;
        spend(ctx, length);
        if (next != end) {
            reserve(ctx, &ctx->stack, 2);
            Value *range = ctx->stack.items + ctx->stack.top;
            ctx->stack.top += 2;
            range[0] = next;
            range[1] = end;
        }
        next = node->children;
        end = next + length - 1;
    }
    if (waiting)
        note_constant(linker, waiting);
    return code;
}
