/* property.c: SRFI 212's aliases and SRFI 213's identifier properties. */
#include "scope/property.h"
#include "expand/body.h"
#include "expand/expression.h"
#include "expand/reference.h"
#include "expand/undo.h"
#include "macro/systems.h"
#include "macro/transformer.h"
#include "toplevel/toplevel.h"

/* SRFI 213 wants an alias to have no properties. That of Chez Scheme starts with the original's. */
enum { ALIAS_TAKES_PROPERTIES = 1 };

/* A local alias of an unbound identifier means its symbol, as the identifier does. */
static void scan_alias(Context *ctx, Task *task)
{
    bool takes_properties = hyi_form_variant(ctx, task) == ALIAS_TAKES_PROPERTIES;
    Value name = expect_identifier(ctx, task, cadr(task->form));
    Value original = expect_identifier(ctx, task, caddr(task->form));
    const Binding *binding = resolve_noted(ctx, original, task->scope);

    if (!binding &&
        (binding = resolve_noted(ctx, hyi_operator_name(ctx, original, task->scope), task->scope)))
        name = hyi_operator_name(ctx, name, task->scope);
    /* Like a keyword, it must not change what the forms before it mean. */
    if (!hyi_may_define(ctx, task, name, keyword_of(binding) || is_sequential(task)))
        return;
    if (!binding && (is_top_level(body_of(task)) || unit_of(task)->kind == UNIT_SCRIPT))
        binding = hyi_bind_unknown(ctx, task, original);
    const Binding *old = own_binding(body_of(task)->scope, name);
    if (old && binding && has_flag(old, BINDING_IMPLICIT) && old->meaning == binding->meaning)
        return; /* an unknown name stays unknown as an alias of itself */
    hyi_define(ctx, task, name, binding ? binding->meaning : symbol_of(original));
    Binding *alias = own_binding(body_of(task)->scope, name);
    if (alias)
        set_flag(alias, BINDING_ALIAS);
    if (takes_properties && alias && binding && binding->properties) {
        hyi_save_field(ctx, alias, &alias->properties);
        alias->properties = binding->properties;
    }
}

/* ---- Defining properties ---- */

static Symbol *key_name(Context *ctx, Value key)
{
    Table *names = hyi_table_in(ctx, &ctx->macro->property_keys);

    if (!hyi_table_get(names, key))
        hyi_table_put(ctx, names, key, hyi_uninterned(ctx, "", 0));
    return hyi_table_get(names, key);
}

static const Binding *expect_bound(Context *ctx, const Task *task, Value identifier)
{
    const Binding *binding =
        resolve_noted(ctx, expect_identifier(ctx, task, identifier), task->scope);

    if (is_unbound(binding))
        hyi_fail_unbound(ctx, identifier, denotation_of(binding, symbol_of(identifier)),
                         task->scope);
    return binding;
}

/* The binding of `name` in just this body. If there is none, the body gets one like `outer`. */
static Binding *binding_in_body(Context *ctx, const Task *task, Value name, const Binding *outer)
{
    Scope *body = body_of(task)->scope;

    for (const Scope *scope = task->scope; scope != body->parent; scope = scope->parent) {
        spend(ctx, 1);
        if (own_binding(scope, name) == outer)
            return own_binding(scope, name);
    }
    Mark *colour = mark_of(name)->colour;
    if (is_top_level(body_of(task)))
        return hyi_rebind(ctx, body->top, symbol_of(name), colour, outer->meaning,
                          BINDING_IMPORTED);
    Binding *binding = hyi_bind(ctx, body, symbol_of(name), colour, outer->meaning);
    set_flag(binding, (unsigned)(header_of(outer) & BINDING_IMPORTED));
    return binding;
}

/* The parent holds the code of the value. */
static void set_property(Context *ctx, Task *task)
{
    Value value = hyi_evaluate_for_macro(ctx, task, task->parent->children[0]),
          name = cadr(task->form);
    const Binding *outer = expect_bound(ctx, task, name);
    Symbol *key = key_name(ctx, expect_bound(ctx, task, caddr(task->form))->meaning);
    Scope *properties = hyi_add_property(ctx, outer->properties, task->scope->top, key, value);
    Binding *binding = binding_in_body(ctx, task, name, outer);

    hyi_save_field(ctx, binding, &binding->properties);
    binding->properties = properties;
    set_flag(unit_of(task), UNIT_SHARES_SYNTAX);
}

static void scan_define_property(Context *ctx, Task *task)
{
    Node *holder = new_holder(ctx);

    expect_bound(ctx, task, cadr(task->form));
    expect_bound(ctx, task, caddr(task->form));
    suspend(ctx, task);
    later(ctx, task, set_property, task->form, holder, 0);
    hyi_enter_next_stage(ctx, task);
    go_on(task, hyi_expression, car(cdddr(task->form)), holder, 0);
}

const FormSpec hyi_property_forms[] = {
    {"srfi-212:alias", "name identifier", 2, 2, .define = scan_alias},
    {"local:alias", "name identifier", 2, 2, .variant = ALIAS_TAKES_PROPERTIES,
     .define = scan_alias},
    {"define-property", "identifier key expression", 3, 3, .define = scan_define_property},
    {0},
};

/* ---- Looking them up ---- */

Value hyi_property(Context *ctx, const Binding *binding, Value key)
{
    Symbol *name = binding->properties ? hyi_table_get(ctx->macro->property_keys, key) : NULL;

    return name ? hyi_find_setting(ctx, binding->properties, name) : NULL;
}

/* The binding of `name` in `*environment`, or if that is NULL, at the use of the macro. */
static const Binding *bound_argument(Context *ctx, const Value *environment, Value name)
{
    Scope *scope = hyi_expect_call(ctx, NULL)->scope;

    if (environment) {
        const Environment *where = hyi_expect_environment(ctx, *environment);
        scope = where->scope;
        name = identifier_in(ctx, where, name);
    }
    name = hyi_expect_identifier(ctx, name);
    const Binding *binding = resolve_noted(ctx, name, scope);
    if (is_unbound(binding))
        hyi_fail(ctx, HY_ERR_SYNTAX, name,
                 "the unbound identifier %s has no properties and is no key", spelling(name));
    return binding;
}

/* (identifier-property id key [default]) */
static Value identifier_property(Context *ctx, size_t count, Value *arguments)
{
    const Binding *binding = bound_argument(ctx, NULL, arguments[0]);
    Value value = hyi_property(ctx, binding, bound_argument(ctx, NULL, arguments[1])->meaning);

    return value ? value : count == 3 ? arguments[2] : V_FALSE;
}

/* (lookup id key), or for syntactic closures (lookup environment id environment key). */
static Value look_property_up(Context *ctx, size_t count, Value *arguments)
{
    if (count == 2)
        return identifier_property(ctx, count, arguments);
    if (count == 3)
        hyi_raise_assertion(ctx, "expected two or four arguments", NULL);
    const Binding *binding = bound_argument(ctx, &arguments[0], arguments[1]);
    Value value =
        hyi_property(ctx, binding, bound_argument(ctx, &arguments[2], arguments[3])->meaning);
    return value ? value : V_FALSE;
}

static Value is_identifier_defined(Context *ctx, size_t count, Value *arguments)
{
    Value identifier = hyi_expect_identifier(ctx, arguments[0]);

    (void)count;
    const Binding *binding = resolve_noted(ctx, identifier, scope_in_use(ctx));
    return boolean(!is_unbound(binding));
}

const PrimitiveSpec hyi_property_primitives[] = {
    {"%lookup", look_property_up, 2, 4, 0},
    {"identifier-property", identifier_property, 2, 3, 0},
    {"identifier-defined?", is_identifier_defined, 1, 1, 0},
    {0},
};
