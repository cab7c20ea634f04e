/*
 * reflection.c: transformers that call the expander.
 *
 * Fully expanded code comes back as syntax of core forms, in which each identifier has a mark of
 * its own that leads straight to its variable or keyword. So it means the same wherever a macro
 * puts it, and holds no macro use to expand again.
 */
#include "base/text.h"
#include "expand/body.h"
#include "expand/builtin.h"
#include "expand/expression.h"
#include "expand/use.h"
#include "macro/systems.h"
#include "macro/view.h"

Value hyi_pin_meaning(Context *ctx, Value model, Scope *scope, Value meaning)
{
    /* Binding the model's own name would make all lookups of it walk the local scopes. */
    Mark *bound = new_coloured_mark(ctx, mark_of(model), new_scope(ctx, scope));
    Mark *mark = new_coloured_mark(ctx, bound, bound->scope);

    set_flag(mark, MARK_COMPUTED | MARK_PINNED);
    hyi_bind(ctx, mark->scope, symbol_of(model), bound, meaning);
    return new_identifier(ctx, symbol_of(model), mark, position_of(model));
}

typedef struct Unexpander {
    Context *ctx;
    Scope *scope;
    Mark *system;
    Table *identifiers; /* by variable */
} Unexpander;

static Value core_keyword(const Unexpander *unexpander, const char *name)
{
    return new_identifier(unexpander->ctx, hyi_symbol(unexpander->ctx, name), unexpander->system,
                          0);
}

static Value form_keyword(const Unexpander *unexpander, const Node *form)
{
    Context *ctx = unexpander->ctx;
    Scope *top = unexpander->scope->top->scope;
    Symbol *name = form->data;

    if (has_flag(form, NODE_STANDARD))
        return core_keyword(unexpander, name->text);
    Value model = hyi_operator_name(ctx, new_identifier(ctx, name, source_mark(ctx), 0), top);
    return hyi_pin_meaning(ctx, model, top, ctx->upcalls.host_keyword(ctx, name));
}

static Value identifier_for(const Unexpander *unexpander, Variable *variable)
{
    Context *ctx = unexpander->ctx;
    Value identifier = hyi_table_get(unexpander->identifiers, variable);

    if (identifier)
        return identifier;
    Value model = new_identifier(ctx, variable->symbol, source_mark(ctx), position_of(variable));
    identifier = hyi_pin_meaning(ctx, model, unexpander->scope->top->scope, variable);
    hyi_table_put(ctx, unexpander->identifiers, variable, identifier);
    return identifier;
}

/* A list of the top `count` values on the stack, the last of them its tail if it is dotted. */
static Value pop_list(Context *ctx, size_t count, bool is_dotted)
{
    Value list = is_dotted ? pop(ctx) : V_NIL;

    for (count -= is_dotted; count > 0; count--)
        list = cons(ctx, pop(ctx), list);
    return list;
}

static Value constant_syntax(const Unexpander *unexpander, Node *node)
{
    Context *ctx = unexpander->ctx;
    Value value = node->data;

    if (has_flag(node, NODE_SYNTAX))
        return node;
    if (!is_pair(value) && !is_identifier(value) && !is_symbol(value) && value != V_NIL)
        return value;
    return cons(ctx, core_keyword(unexpander, "quote"), cons(ctx, value, V_NIL));
}

/* `parts` is the list of the syntax of its children. */
static Value syntax_of_node(const Unexpander *unexpander, Node *node, Value parts)
{
    Context *ctx = unexpander->ctx;

    switch ((hy_kind)node->kind) {
    case HY_CORE_CONSTANT:
        return constant_syntax(unexpander, node);
    case HY_CORE_LOCAL:
    case HY_CORE_GLOBAL:
    case HY_CORE_BINDER:
        return identifier_for(unexpander, node->data);
    case HY_CORE_SET:
    case HY_CORE_DEFINE:
        return cons(ctx, core_keyword(unexpander, node->kind == HY_CORE_SET ? "set!" : "define"),
                    cons(ctx, identifier_for(unexpander, node->data), parts));
    case HY_CORE_IF:
    case HY_CORE_BEGIN:
        return cons(ctx, core_keyword(unexpander, node->kind == HY_CORE_IF ? "if" : "begin"),
                    parts);
    case HY_CORE_LAMBDA:
        return child_count(node) == 1 ? cons(ctx, core_keyword(unexpander, "lambda"), car(parts))
                                      : cons(ctx, core_keyword(unexpander, "case-lambda"), parts);
    case HY_CORE_LETREC:
        return cons(ctx, cons(ctx, core_keyword(unexpander, "lambda"), cons(ctx, V_NIL, parts)),
                    V_NIL);
    case HY_CORE_FORM:
        return cons(ctx, form_keyword(unexpander, node), parts);
    case HY_CORE_DATUM: /* a symbol is a literal of the form, which nothing may capture */
        return is_symbol(node->data) ? new_identifier(ctx, node->data, unexpander->system, 0)
                                     : node->data;
    default:
        return parts;
    }
}

/* The syntax of the node's children is on the stack. */
static Value finish_node(const Unexpander *unexpander, Node *node)
{
    Context *ctx = unexpander->ctx;
    bool is_dotted = node->kind != HY_CORE_CONSTANT && has_flag(node, NODE_DOTTED);

    if (node->kind == HY_CORE_CLAUSE) {
        Value body = pop_list(ctx, 1, false);
        return cons(ctx, pop_list(ctx, child_count(node) - 1, is_dotted), body);
    }
    Value syntax = syntax_of_node(unexpander, node, pop_list(ctx, child_count(node), is_dotted));
    if (is_pair(syntax) && node->kind != HY_CORE_DATUM)
        set_position(syntax, position_of(node));
    return syntax;
}

/* `open` is a list of (node . how many of its children are done). */
static Value unexpand(Context *ctx, Node *code, Scope *scope)
{
    Mark *origin = new_source_mark(ctx, hyi_system_scope(ctx));
    Unexpander unexpander = {ctx, scope, new_coloured_mark(ctx, origin, origin->scope),
                             hyi_table_new(ctx)};

    for (Value open = cons(ctx, cons(ctx, code, fixnum(0)), V_NIL); open != V_NIL;) {
        Node *node = car(car(open));
        size_t done = fixnum_size(cdr(car(open)));

        if (done < child_count(node)) {
            set_cdr(car(open), fixnum((intptr_t)done + 1));
            open = cons(ctx, cons(ctx, node->children[done], fixnum(0)), open);
        } else {
            Value syntax = finish_node(&unexpander, node);
            push(ctx, syntax);
            open = cdr(open);
        }
    }
    return pop(ctx);
}

/* Both primitives take a form, which is renamed as output would be, and an environment. */
static Value settled_argument(Context *ctx, const Value *arguments)
{
    Call *call = hyi_expect_call(ctx, NULL);

    return hyi_settle(ctx, &call->renamer, arguments[0],
                      hyi_expect_environment(ctx, arguments[1])->mark);
}

/* It is eq? to the internal names of the same variable, and to no other name. */
static Value internal_name(Context *ctx, Variable *variable, Scope *scope)
{
    const char *text =
        hyi_format(ctx, "%s.%lu", variable->symbol->text, (unsigned long)variable->serial);
    Value model =
        new_identifier(ctx, hyi_symbol(ctx, text), source_mark(ctx), position_of(variable));

    return hyi_pin_meaning(ctx, model, scope->top->scope, variable);
}

/* #f if the form is no macro use; otherwise a list of what one step makes of it. */
static Value expand_argument_once(Context *ctx, size_t count, Value *arguments)
{
    Value form = settled_argument(ctx, arguments);
    Scope *scope = ((Environment *)arguments[1])->scope;
    const Binding *head = resolve_head(ctx, form, scope);
    const Keyword *keyword = keyword_of(head);
    Variable *variable = is_identifier(form) ? variable_of(head) : NULL;

    (void)count;
    if (variable && !variable->global && has_flag(variable, VARIABLE_EXPANDS) &&
        !has_flag(mark_of(form), MARK_PINNED))
        return cons(ctx, internal_name(ctx, variable, scope), V_NIL);
    if (!keyword || !keyword->transform)
        return V_FALSE;
    form = hyi_expand_once(ctx, form, scope);
    if (hyi_expect_call(ctx, NULL)->symbol_mark == source_mark(ctx))
        form = hyi_view(ctx, form, scope);
    return cons(ctx, form, V_NIL);
}

static Value expand_argument_fully(Context *ctx, size_t count, Value *arguments)
{
    Value form = settled_argument(ctx, arguments);
    Scope *scope = ((Environment *)arguments[1])->scope;

    (void)count;
    return unexpand(ctx, hyi_run_step(ctx, hyi_expression, form, scope, NULL), scope);
}

const PrimitiveSpec hyi_reflection_primitives[] = {
    {"%expand-once", expand_argument_once, 2, 2, 0},
    {"%expand-fully", expand_argument_fully, 2, 2, 0},
    {0},
};

static void give_internal_name(Context *ctx, const Task *task, Value name)
{
    Variable *variable = variable_of(resolve(ctx, expect_identifier(ctx, task, name), task->scope));

    if (variable && !variable->global)
        set_flag(variable, VARIABLE_EXPANDS);
}

/* (%with-internal-names formals body ...), inside the form that binds the formals. */
static void expand_with_internal_names(Context *ctx, Task *task)
{
    Value rest = cadr(task->form);

    for (; is_pair(rest); rest = cdr(rest)) {
        spend(ctx, 1);
        give_internal_name(ctx, task, car(rest));
    }
    if (rest != V_NIL)
        give_internal_name(ctx, task, rest);
    task->scope = new_scope(ctx, task->scope);
    go_on(task, hyi_body, cddr(task->form), task->parent, task->slot);
}

const FormSpec hyi_reflection_forms[] = {
    {"%with-internal-names", "formals body ...", 2, MANY, .expand = expand_with_internal_names},
    {0},
};
