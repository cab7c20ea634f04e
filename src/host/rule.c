/*
 * rule.c: compiling a rule of a host's form, with the two roles that shapes do not have.
 *
 * A fixed-binder is a binder with a flag. For (p one-of x (x e)), the pattern is compiled with the
 * list (p x e) in the place of p, so that x and e get their slots and their ellipses. Each of the
 * alternatives is then a rule of its own for one element, whose slots lead to those same roles.
 */
#include "emit/state.h"
#include "emit/target.h"
#include "host/form.h"
#include "pattern/code.h"
#include "syntax/map.h"
#include "syntax/spelling.h"
#include "syntax/writer.h"

typedef struct RuleCompiler {
    Context *ctx;
    Grammar *grammar;
    Table *substitutes; /* from the symbol of a one-of's variable to the list in its place */
    Value choices;      /* a list of (entry . alternatives), which are compiled Patterns */
    Value fixed;        /* the entries of the fixed binders */
} RuleCompiler;

static Pattern *compile_alternative(const RuleCompiler *compiler, Value entry, Value alternative)
{
    Context *ctx = compiler->ctx;

    return hyi_compile_pattern(ctx, compiler->grammar,
                               cons(ctx, car(entry), cons(ctx, alternative, V_NIL)), true);
}

static void note_choice(RuleCompiler *compiler, Value entry)
{
    Context *ctx = compiler->ctx;
    Scope *seen = new_scope(ctx, compiler->grammar->scope);
    ListBuilder alternatives = EMPTY_LIST;
    Value variables = V_NIL;

    if (cddr(entry) == V_NIL || hyi_table_get(compiler->substitutes, symbol_of(car(entry))))
        hyi_fail(ctx, HY_ERR_TARGET, entry, "expected one role (%s one-of pattern ...)",
                 spelling(car(entry)));
    for (Value rest = cddr(entry); rest != V_NIL; rest = cdr(rest)) {
        Pattern *pattern = compile_alternative(compiler, entry, car(rest));
        for (const Value *at = pattern->code->items; op_at(at) != MATCH_DONE;
             at += INSTRUCTION_SIZE)
            if (op_at(at) == MATCH_EACH || op_at(at) == MATCH_END_LIST || op_at(at) == MATCH_VECTOR)
                hyi_fail(ctx, HY_ERR_TARGET, entry,
                         "a pattern of one-of cannot have an ellipsis or a vector");
        for (const Binding *name = pattern->variables->bindings; name; name = name->next) {
            Value identifier = ((const PatternVariable *)name->meaning)->identifier;
            if (enter_new_name(ctx, seen, identifier, V_TRUE))
                variables = cons(ctx, identifier, variables);
        }
        append_item(ctx, &alternatives, pattern);
    }
    hyi_table_put(ctx, compiler->substitutes, symbol_of(car(entry)),
                  cons(ctx, car(entry), variables));
    compiler->choices = cons(ctx, cons(ctx, entry, alternatives.head), compiler->choices);
}

/* `kind` is fixed-binder or (fixed-binder namespace). */
static Value as_plain_binder(Context *ctx, Value kind)
{
    Value binder = new_identifier(ctx, hyi_symbol(ctx, "binder"), source_mark(ctx), 0);

    return is_pair(kind) ? cons(ctx, binder, cdr(kind)) : binder;
}

/* The list `roles` in the notation of roles.h. What is malformed is left for roles.c to report. */
static Value plain_roles(RuleCompiler *compiler, Value roles)
{
    Context *ctx = compiler->ctx;
    ListBuilder plain = EMPTY_LIST;

    if (list_length(ctx, roles) == NOT_A_LIST)
        return roles;
    for (Value rest = roles; rest != V_NIL; rest = cdr(rest)) {
        Value entry = car(rest);
        size_t length = list_length(ctx, entry);
        bool has_kind = length != NOT_A_LIST && length >= 2 && is_identifier(car(entry));
        Value kind = has_kind ? cadr(entry) : V_FALSE;

        if (is_spelled(kind, "one-of")) {
            note_choice(compiler, entry);
            continue;
        }
        if (is_spelled(kind, "fixed-binder") || begins_with(kind, "fixed-binder")) {
            compiler->fixed = cons(ctx, entry, compiler->fixed);
            entry = cons_with(ctx, position_bits(entry), car(entry),
                              cons(ctx, as_plain_binder(ctx, kind), cddr(entry)));
        }
        append_pair(&plain, cons_with(ctx, position_bits(rest), entry, V_NIL));
    }
    return plain.head;
}

static Value substitute_choice(Context *ctx, Value leaf, void *substitutes)
{
    Value list = is_identifier(leaf) ? hyi_table_get(substitutes, symbol_of(leaf)) : NULL;

    (void)ctx;
    return list ? list : leaf;
}

/* After a dot, the list that was put in the place of the variable is no list of its own. */
static bool begins_a_list(Context *ctx, const FormRule *rule, const Role *role)
{
    for (const Value *at = rule->pattern->code->items; op_at(at) != MATCH_DONE;
         at += INSTRUCTION_SIZE) {
        const Value *next = at + INSTRUCTION_SIZE;
        spend(ctx, 1);
        if (op_at(at) == MATCH_OPEN && op_at(next) == MATCH_NEXT_SLOT &&
            number_at(next) == role->variable->slot)
            return true;
    }
    return false;
}

static FormRule *alternative_rule(Context *ctx, const FormRule *whole, Pattern *pattern)
{
    Array *roles = new_array(ctx, T_PRIVATE, pattern->slot_count, NULL);
    FormRule *rule = NEW(ctx, T_PRIVATE, FormRule);

    *rule = *whole;
    rule->pattern = pattern;
    rule->roles = roles;
    for (const Binding *name = pattern->variables->bindings; name; name = name->next) {
        const PatternVariable *variable = name->meaning;
        roles->items[variable->slot] = role_of_variable(whole, variable->identifier);
    }
    return rule;
}

static void attach_choice(Context *ctx, FormRule *rule, Value entry, Value patterns)
{
    Role *role = role_of_variable(rule, car(entry));
    ListBuilder alternatives = EMPTY_LIST;

    if (!role || role->kind != ROLE_EXPRESSION || role->visible != V_NIL ||
        !begins_a_list(ctx, rule, role))
        hyi_fail(ctx, HY_ERR_TARGET, entry,
                 "for one-of, %s must be an element of a list in the pattern, with no other role",
                 spelling(car(entry)));
    for (; patterns != V_NIL; patterns = cdr(patterns))
        append_item(ctx, &alternatives, alternative_rule(ctx, rule, car(patterns)));
    role->alternatives = alternatives.head;
}

/* A group that is the same in all rounds would have to be bound anew in each of them. */
static void check_binders_narrow(Context *ctx, const Role *role, Value rule)
{
    uint32_t level = 0;

    for (Value rest = role->visible; rest != V_NIL; rest = cdr(rest)) {
        const VisibleBinder *visible = car(rest);
        if (visible->binder->level < level)
            hyi_fail(ctx, HY_ERR_TARGET, rule,
                     "%s must list %s before the binders that change from round to round",
                     spelling(role->variable->identifier),
                     spelling(visible->binder->variable->identifier));
        level = visible->is_before ? visible->shared : visible->binder->level;
    }
}

FormRule *hyi_compile_form_rule(Context *ctx, Grammar *grammar, Value syntax)
{
    RuleCompiler compiler = {ctx, grammar, hyi_table_new(ctx), V_NIL, V_NIL};
    size_t length = list_length(ctx, syntax);

    if ((length != 1 && length != 2) || !is_pair(car(syntax)) || !is_identifier(car(car(syntax))))
        hyi_fail(ctx, HY_ERR_TARGET, syntax,
                 "expected a rule ((_ pattern ...) (role ...)), but found %s",
                 hyi_show(ctx, syntax));
    Value roles = plain_roles(&compiler, length == 2 ? cadr(syntax) : V_NIL), pattern = car(syntax);
    if (compiler.choices != V_NIL)
        pattern = hyi_map(ctx, pattern,
                          &(Mapping){.leaf = substitute_choice, .data = compiler.substitutes});
    FormRule *rule = hyi_parse_roles(ctx, hyi_compile_pattern(ctx, grammar, pattern, true), roles);

    for (Value rest = compiler.choices; rest != V_NIL; rest = cdr(rest))
        attach_choice(ctx, rule, car(car(rest)), cdr(car(rest)));
    for (Value rest = compiler.fixed; rest != V_NIL; rest = cdr(rest)) {
        set_flag(role_of_variable(rule, car(car(rest))), ROLE_FIXED);
        ctx->emit->host->has_fixed_binders = true;
    }
    hyi_check_role_spaces(ctx, rule);
    for (size_t slot = 0; slot < rule->roles->length; slot++)
        check_binders_narrow(ctx, rule->roles->items[slot], syntax);
    return rule;
}
