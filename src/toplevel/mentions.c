/* mentions.c: what one form shows of its effects, without looking at any other. */
#include <string.h>

#include "core/system.h"
#include "emit/tree.h"
#include "toplevel/effects.h"

/* ---- Procedures that have no code here ---- */

/* In these lists of names, a star stands for any beginning or any ending. */
static const char allocators[] = "cons list vector string bytevector make-* list->* *-copy iota";
static const char atom_makers[] = "+ - * / expt quotient remainder modulo min max *length *?";
static const char setters[] = "set-car! set-cdr! vector-set! vector-fill! string-set! string-fill! "
                              "bytevector-u8-set! hashtable-set! hashtable-update! "
                              "hashtable-delete! hashtable-clear! hash-set! hash-table-set!";
static const char mutators[] = "*! *record-mutator";
static const char printers[] = "display write* newline put-* format *printf";
static const char port_makers[] = "open-*";
/* They call the procedures that they get, and keep none. */
static const char iterators[] = "*map *for-each call-with-* call/cc with-* filter *sort "
                                "dynamic-wind %match hashtable-update!";

static bool fits_name(const char *pattern, size_t size, const char *name)
{
    size_t length = strlen(name);

    if (size == 1 || (pattern[0] != '*' && pattern[size - 1] != '*'))
        return length == size && memcmp(name, pattern, size) == 0;
    if (length < --size)
        return false;
    return pattern[0] == '*' ? memcmp(name + length - size, pattern + 1, size) == 0
                             : memcmp(name, pattern, size) == 0;
}

/* Whether `node` refers to a variable of the host, or a built-in one, that `names` lists. */
static bool is_one_of(const Node *node, const char *names)
{
    const Variable *variable = node && node->kind == HY_CORE_GLOBAL ? node->data : NULL;

    if (!variable || !(is_system_variable(variable) || variable_kind(variable) == HY_VARIABLE_HOST))
        return false;
    const char *name = hyi_standard_spelling(variable->symbol->text);
    for (size_t size; *names; names += size + (names[size] == ' ')) {
        size = strcspn(names, " ");
        if (fits_name(names, size, name))
            return true;
    }
    return false;
}

static bool is_call_of(const Node *node, const char *names)
{
    return node && node->kind == HY_CORE_CALL && is_one_of(node->children[0], names);
}

/* Whether it is (let ((name value)) name), as define-macro writes to name its procedure. */
static bool only_names_value(const Node *node)
{
    const Node *lambda =
        node->kind == HY_CORE_CALL && child_count(node) == 2 ? node->children[0] : NULL;

    if (!lambda || lambda->kind != HY_CORE_LAMBDA || child_count(lambda) != 1)
        return false;
    const Node *clause = lambda->children[0];
    return child_count(clause) == 2 && last_child(clause)->kind == HY_CORE_LOCAL &&
           last_child(clause)->data == clause->children[0]->data;
}

Node *hyi_lambda_of_transformer(Node *code)
{
    if (is_call_of(code, "*-transformer %operand-macro") && child_count(code) == 2)
        code = code->children[1];
    if (only_names_value(code))
        code = code->children[1];
    return code->kind == HY_CORE_LAMBDA ? code : NULL;
}

bool hyi_makes_compile_time_value(const Node *code)
{
    return is_call_of(code, "make-compile-time-value");
}

unsigned hyi_facts_of_value(const Node *expression)
{
    if (expression->kind == HY_CORE_LAMBDA)
        return IS_PROCEDURE;
    if (expression->kind == HY_CORE_CONSTANT) {
        Value value = expression->data;
        return !is_object(value) || is_number(value) || is_identifier(value) ? 0 : IS_OBJECT;
    }
    if (is_call_of(expression, "make-parameter"))
        return IS_OBJECT | IS_PARAMETER;
    if (is_call_of(expression, atom_makers))
        return 0;
    return is_call_of(expression, allocators) ? IS_OBJECT : IS_OBJECT | IS_SHARED;
}

/* ---- The walk ---- */

typedef struct Surveyor {
    Context *ctx;
    Table *values; /* the expressions that local variables are bound to for good */
    Value mentions;
    unsigned facts;
} Surveyor;

/* A procedure that `is_called` at once is not kept. An unfinished form has NULL parts. */
static void survey_later(Surveyor *survey, Node *node, bool is_called)
{
    if (node) {
        push(survey->ctx, node);
        push(survey->ctx, boolean(is_called));
    }
}

static void note_mention(Surveyor *survey, Variable *variable, Mention mention)
{
    survey->mentions =
        cons(survey->ctx, cons(survey->ctx, variable, fixnum(mention)), survey->mentions);
}

static void note_local_value(Surveyor *survey, const Node *binder, Node *value)
{
    if (binder && value && !has_flag(binder->data, VARIABLE_ASSIGNED))
        hyi_table_put(survey->ctx, survey->values, binder->data, value);
}

static const Node *local_value(const Surveyor *survey, const Node *node)
{
    return node && node->kind == HY_CORE_LOCAL ? hyi_table_get(survey->values, node->data) : NULL;
}

static void survey_setter(Surveyor *survey, const Node *call)
{
    const Node *target = call->children[1];

    if (target && target->kind == HY_CORE_GLOBAL)
        note_mention(survey, target->data, MENTION_ALTERS);
    else if (is_call_of(local_value(survey, target), allocators))
        survey->facts |= CHANGES_OWN;
    else
        survey->facts |= CHANGES_ANY;
    note_mention(survey, call->children[0]->data, MENTION_READS);
}

static void survey_call(Surveyor *survey, Node *call)
{
    Node *callee = call->children[0];
    size_t count = child_count(call);
    const Node *clause = callee && callee->kind == HY_CORE_LAMBDA && child_count(callee) == 1
                             ? callee->children[0]
                             : NULL;
    bool is_let = clause && child_count(clause) == count && !has_flag(clause, NODE_DOTTED);
    bool iterates = is_one_of(callee, iterators);

    if (count > 1 && is_one_of(callee, setters))
        survey_setter(survey, call);
    else
        survey_later(survey, callee, true);
    if (count > 1 && callee && callee->kind == HY_CORE_GLOBAL)
        note_mention(survey, callee->data, MENTION_CALLS);
    for (size_t i = 1; i < count; i++) {
        if (is_let)
            note_local_value(survey, clause->children[i - 1], call->children[i]);
        survey_later(survey, call->children[i],
                     iterates && call->children[i] && call->children[i]->kind == HY_CORE_LAMBDA);
    }
}

/* A variable that holds data has facts of its own for the procedures in them. */
static bool may_name_procedure(const Variable *variable)
{
    const Node *definition = variable->global->definition;

    return !definition || definition->kind != HY_CORE_DEFINE ||
           definition->children[0]->kind == HY_CORE_LAMBDA ||
           has_flag(definition->children[0], NODE_SYNTAX);
}

static void survey_global(Surveyor *survey, const Node *node, bool is_called)
{
    note_mention(survey, node->data, MENTION_READS);
    if (is_one_of(node, mutators))
        survey->facts |= CHANGES_ANY;
    if (is_one_of(node, "*record-mutator") || (!is_called && may_name_procedure(node->data)))
        survey->facts |= MAKES_PROCEDURE;
    if (is_one_of(node, printers))
        survey->facts |= PRINTS;
    if (is_one_of(node, port_makers)) /* any use changes a port, as a call may a closure */
        survey->facts |= CHANGES_OWN | MAKES_PROCEDURE;
}

/* The procedures that it defines are kept only if their variables are. */
static void survey_letrec(Surveyor *survey, const Node *letrec, bool is_called)
{
    for (size_t i = 0; i + 1 < child_count(letrec); i++) {
        Node *part = letrec->children[i];
        bool is_definition = part && part->kind == HY_CORE_DEFINE;
        Node *value = is_definition ? part->children[0] : part;

        if (is_definition)
            note_local_value(survey, part, value);
        survey_later(survey, value,
                     is_definition && value && value->kind == HY_CORE_LAMBDA &&
                         !has_flag(part->data, VARIABLE_ASSIGNED));
    }
    survey_later(survey, last_child(letrec), is_called);
}

static void survey_node(Surveyor *survey, Node *node, bool is_called)
{
    const Node *value = local_value(survey, node);
    CoreForm form = standard_form_of(node);

    if (node->kind == HY_CORE_CALL) {
        survey_call(survey, node);
        return;
    }
    if (node->kind == HY_CORE_LETREC) {
        survey_letrec(survey, node, is_called);
        return;
    }
    if (node->kind == HY_CORE_GLOBAL)
        survey_global(survey, node, is_called);
    else if (node->kind == HY_CORE_SET && ((Variable *)node->data)->global)
        note_mention(survey, node->data, MENTION_ASSIGNS);
    else if (node->kind == HY_CORE_BINDER && ((Variable *)node->data)->global)
        note_mention(survey, node->data, MENTION_GIVES);
    else if (node->kind == HY_CORE_SET)
        survey->facts |= CHANGES_OWN;
    else if (!is_called && (value ? value : node)->kind == HY_CORE_LAMBDA)
        survey->facts |= MAKES_PROCEDURE;
    else if (form == CORE_DELAY || form == CORE_DELAY_FORCE)
        survey->facts |= CHANGES_OWN | MAKES_PROCEDURE;
    else if (form == CORE_RECORD) /* a local one, whose modifiers are not followed */
        survey->facts |= CHANGES_ANY | MAKES_PROCEDURE;
    for (size_t i = 0; i < child_count(node); i++)
        survey_later(survey, node->children[i], false);
}

unsigned hyi_survey(Context *ctx, Node *code, Value *mentions)
{
    Surveyor survey = {ctx, hyi_table_new(ctx), V_NIL, 0};
    size_t base = ctx->stack.top;

    for (survey_later(&survey, code, code->kind == HY_CORE_LAMBDA); ctx->stack.top > base;) {
        bool is_called = pop(ctx) == V_TRUE;
        spend(ctx, 4);
        survey_node(&survey, pop(ctx), is_called);
    }
    *mentions = survey.mentions;
    return survey.facts;
}
