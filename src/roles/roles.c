/* roles.c: parsing the roles of a pattern's variables. */
#include "roles/roles.h"

#include "base/fail.h"
#include "base/list.h"
#include "expand/space.h"
#include "pattern/code.h"
#include "syntax/spelling.h"
#include "syntax/writer.h"

static Array *default_roles(Context *ctx, const Pattern *pattern)
{
    Array *roles = new_array(ctx, T_PRIVATE, pattern->slot_count, NULL);
    Value repetitions = V_NIL;
    uint32_t depth = 0;

    for (const Value *at = pattern->code->items; op_at(at) != MATCH_DONE; at += INSTRUCTION_SIZE) {
        MatchOp op = (MatchOp)op_at(at);
        if (op == MATCH_VECTOR) {
            hyi_fail_at(ctx, HY_ERR_SYNTAX, position_of(pattern),
                        "a pattern with roles cannot have a vector; a datum can match one");
        } else if (op == MATCH_EACH) {
            repetitions = cons(ctx, at[1], repetitions);
            depth++;
        } else if (op == MATCH_AGAIN) {
            repetitions = cdr(repetitions);
            depth--;
        } else if (op == MATCH_NEXT_SLOT || op == MATCH_END_SLOT || op == MATCH_END_LIST) {
            Role *role = roles->items[number_at(at)] = NEW(ctx, T_PRIVATE, Role);
            *role =
                (Role){role->header, NULL, NULL, V_NIL, repetitions, NULL, ROLE_EXPRESSION, depth};
            set_flag(role, op == MATCH_END_SLOT ? ROLE_AFTER_DOT : 0);
        }
    }
    for (const Binding *binding = pattern->variables->bindings; binding; binding = binding->next) {
        PatternVariable *variable = binding->meaning;
        ((Role *)roles->items[variable->slot])->variable = variable;
    }
    return roles;
}

static _Noreturn void fail_role(Context *ctx, Value entry, Value part, const char *complaint)
{
    hyi_fail(ctx, HY_ERR_SYNTAX, position_of(part) ? part : entry, "in the role %s, %s %s",
             hyi_show(ctx, entry), hyi_show(ctx, part), complaint);
}

static Role *role_named(Context *ctx, const FormRule *rule, Value entry, Value name)
{
    Role *role = is_identifier(name) ? role_of_variable(rule, name) : NULL;

    if (!role)
        fail_role(ctx, entry, name, "is not a variable of the pattern");
    return role;
}

static void parse_role_kind(Context *ctx, Role *role, Value entry)
{
    static const char kinds[][12] = {"expr",       "body",      "datum",     "binder",
                                     "definition", "reference", "assignment"};
    Value kind = cadr(entry);

    if (has_flag(role, ROLE_GIVEN))
        fail_role(ctx, entry, car(entry), "has a role already");
    set_flag(role, ROLE_GIVEN);
    if (list_length(ctx, kind) == 2 && is_identifier(cadr(kind))) {
        role->space = cadr(kind);
        kind = car(kind);
    }
    for (; !is_spelled(kind, kinds[role->kind]); role->kind++)
        if (role->kind == ROLE_ASSIGNMENT)
            fail_role(ctx, entry, kind,
                      "is not expr, body, datum, binder, definition, reference or assignment");
    if (role->space && !takes_identifier(role))
        fail_role(ctx, entry, kind, "takes no namespace");
    if (cddr(entry) != V_NIL &&
        (role->kind == ROLE_DATUM || role->kind == ROLE_BINDER || role->kind == ROLE_DEFINITION))
        fail_role(ctx, entry, kind, "takes no binders");
}

/* The slots under one ellipsis are consecutive. */
static uint32_t shared_ellipses(Context *ctx, const Role *part, const Role *binder)
{
    uint32_t shared = 0, slot = binder->variable->slot;

    for (Value rest = part->repetitions; rest != V_NIL; rest = cdr(rest)) {
        const Repetition *repetition = car(rest);
        spend(ctx, 1);
        shared += slot - repetition->first_slot < repetition->slot_count;
    }
    return shared;
}

static void parse_visible_binders(Context *ctx, const FormRule *rule, Value entry)
{
    Role *part = role_named(ctx, rule, entry, car(entry));
    ListBuilder binders = EMPTY_LIST;
    Table *seen = hyi_table_new(ctx);

    for (Value rest = cddr(entry); rest != V_NIL; rest = cdr(rest)) {
        Value item = car(rest);
        bool is_before = begins_with(item, "before");
        bool widens = (is_before || begins_with(item, "all")) && list_length(ctx, item) == 2;
        Value name = widens ? cadr(item) : item;
        Role *binder = role_named(ctx, rule, entry, name);
        VisibleBinder *visible = NEW(ctx, T_PRIVATE, VisibleBinder);

        *visible =
            (VisibleBinder){visible->header, binder, shared_ellipses(ctx, part, binder), is_before};
        if (binder->kind != ROLE_BINDER)
            fail_role(ctx, entry, name, "is not a binder");
        if (hyi_table_get(seen, binder))
            fail_role(ctx, entry, name, "is listed twice");
        if (widens && visible->shared == 0)
            fail_role(ctx, entry, item, "needs an ellipsis around both variables");
        if (visible->shared - widens < binder->level)
            binder->level = visible->shared - widens;
        set_flag(binder, is_before ? ROLE_SEQUENTIAL : 0);
        hyi_table_put(ctx, seen, binder, V_TRUE);
        append_item(ctx, &binders, visible);
    }
    part->visible = binders.head;
}

FormRule *hyi_parse_roles(Context *ctx, Pattern *pattern, Value roles)
{
    FormRule *rule = NEW(ctx, T_PRIVATE, FormRule);

    *rule = (FormRule){rule->header, pattern, default_roles(ctx, pattern), false, false};
    if (list_length(ctx, roles) == NOT_A_LIST)
        hyi_fail(ctx, HY_ERR_SYNTAX, roles, "expected a list of roles, not %s",
                 hyi_show(ctx, roles));
    for (Value rest = roles; rest != V_NIL; rest = cdr(rest)) {
        Value entry = car(rest);
        size_t length = list_length(ctx, entry);

        if (length == NOT_A_LIST || length < 2)
            hyi_fail(ctx, HY_ERR_SYNTAX, position_of(entry) ? entry : roles,
                     "expected a role such as (x binder) or (e expr x), not %s",
                     hyi_show(ctx, entry));
        Role *role = role_named(ctx, rule, entry, car(entry));
        parse_role_kind(ctx, role, entry);
        rule->defines = rule->defines || role->kind == ROLE_DEFINITION;
    }
    for (; roles != V_NIL; roles = cdr(roles))
        parse_visible_binders(ctx, rule, car(roles));
    return rule;
}

void hyi_check_role_spaces(Context *ctx, const FormRule *rule)
{
    for (size_t slot = 0; slot < rule->roles->length; slot++) {
        const Role *role = rule->roles->items[slot];
        if (role->space)
            hyi_space_called(ctx, role->space, HY_ERR_SYNTAX);
    }
}
