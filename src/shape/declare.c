/* declare.c: making shapes, from shaped-rules and for the standard keywords. */
#include "core/catalog.h"
#include "expand/builtin.h"
#include "host/form.h"
#include "shape/shape.h"
#include "syntax/spelling.h"
#include "syntax/writer.h"

/* What a rule consists of, and how it is taken. */
typedef enum RuleStyle { WITH_TEMPLATE, WITHOUT_TEMPLATE, OF_STANDARD_FORM } RuleStyle;

static Shape *compile_shape_rules(Context *ctx, Value clause, Scope *scope, RuleStyle style);

static bool is_macro_role(Value entry)
{
    return is_pair(entry) && is_pair(cdr(entry)) && is_spelled(cadr(entry), "macro");
}

/* roles.c knows no role `macro`, so it gets each (m macro ...) as (m reference). */
static Value without_macro_roles(Context *ctx, Value roles)
{
    ListBuilder plain = EMPTY_LIST;

    if (list_length(ctx, roles) == NOT_A_LIST)
        return roles;
    for (Value rest = roles; rest != V_NIL; rest = cdr(rest)) {
        Value entry = car(rest);
        if (is_macro_role(entry)) {
            Value kind = new_identifier(ctx, hyi_symbol(ctx, "reference"), source_mark(ctx), 0);
            entry = cons(ctx, car(entry), cons(ctx, kind, V_NIL));
        }
        append_item(ctx, &plain, entry);
    }
    return plain.head;
}

static Array *compile_macro_roles(Context *ctx, const FormRule *rule, Value roles, Scope *scope)
{
    Array *macros = new_array(ctx, T_PRIVATE, rule->roles->length, NULL);

    for (; roles != V_NIL; roles = cdr(roles)) {
        if (!is_macro_role(car(roles)))
            continue;
        Role *role = role_of_variable(rule, car(car(roles)));
        set_flag(role, ROLE_MACRO);
        enter(ctx);
        macros->items[role->variable->slot] =
            compile_shape_rules(ctx, cdr(car(roles)), scope, WITHOUT_TEMPLATE);
        leave(ctx);
    }
    return macros;
}

/* In a standard form, the variable after a dot is one more of those before it. */
static void share_roles_across_dots(Array *roles)
{
    for (size_t slot = 1; slot < roles->length; slot++)
        if (has_flag(roles->items[slot], ROLE_AFTER_DOT))
            roles->items[slot] = roles->items[slot - 1];
}

static ShapeRule *compile_shape_rule(Context *ctx, Grammar *grammar, Value syntax, RuleStyle style)
{
    ShapeRule *rule = NEW_CLEARED(ctx, T_PRIVATE, ShapeRule);
    size_t length = list_length(ctx, syntax);

    if ((style == WITH_TEMPLATE ? length != 3 : length != 1 && length != 2) ||
        !is_pair(car(syntax)))
        hyi_fail(ctx, HY_ERR_SYNTAX, syntax,
                 "expected a rule ((_ pattern ...) (role ...)%s), but found %s",
                 style == WITH_TEMPLATE ? " template" : "", hyi_show(ctx, syntax));
    Value roles = length > 1 ? cadr(syntax) : V_NIL;
    Pattern *pattern = hyi_compile_pattern(ctx, grammar, car(syntax), true);
    rule->form = hyi_parse_roles(ctx, pattern, without_macro_roles(ctx, roles));
    rule->form->is_matched_first = true;
    rule->macros = compile_macro_roles(ctx, rule->form, roles, grammar->scope);
    if (style == OF_STANDARD_FORM)
        share_roles_across_dots(rule->form->roles);
    else
        hyi_check_role_spaces(ctx, rule->form);
    if (style == WITH_TEMPLATE) {
        grammar->variables = pattern->variables;
        pattern->template = hyi_compile_template(ctx, grammar, caddr(syntax), pattern->slot_count);
    }
    return rule;
}

/* `clause` is (keyword [ellipsis] (literal ...) rule ...). */
static Shape *compile_shape_rules(Context *ctx, Value clause, Scope *scope, RuleStyle style)
{
    Shape *shape = NEW_CLEARED(ctx, T_PRIVATE, Shape);
    Grammar grammar = {.scope = scope};
    ListBuilder rules = EMPTY_LIST;
    Value rest = cdr(clause);
    size_t count = 0;

    if (is_pair(rest) && is_identifier(car(rest))) {
        grammar.ellipsis = car(rest);
        rest = cdr(rest);
    }
    if (rest == V_NIL || list_length(ctx, rest) == NOT_A_LIST)
        hyi_fail(ctx, HY_ERR_SYNTAX, car(clause), "expected (literal ...) and rules after %s",
                 spelling(car(clause)));
    hyi_set_literals(ctx, &grammar, car(rest), true);
    for (rest = cdr(rest); rest != V_NIL; rest = cdr(rest)) {
        ShapeRule *rule = compile_shape_rule(ctx, &grammar, car(rest), style);
        rule->form->pattern->rule = ++count;
        shape->defines = shape->defines || rule->form->defines;
        append_item(ctx, &rules, rule);
    }
    shape->rules = rules.head;
    shape->scope = scope;
    return shape;
}

Shape *hyi_compile_shape(Context *ctx, Value form, Scope *scope)
{
    return compile_shape_rules(ctx, form, scope, WITH_TEMPLATE);
}

/* ---- The standard keywords ---- */

/* A special form goes by its name, so that a copy of its keyword has its shape too. */
static Value key_of_keyword(Context *ctx, Keyword *keyword)
{
    const HostForm *form = host_form_of(keyword);
    const Keyword *standard = form && form->standard ? form->standard : keyword;

    return standard->spec && !host_form_of(standard) ? (Value)hyi_symbol(ctx, standard->spec->name)
                                                     : keyword;
}

static void enter_standard_shape(Context *ctx, Table *table, Symbol *name, Shape *shape)
{
    hyi_table_put(ctx, table, key_of_keyword(ctx, hyi_system_meaning(ctx, name)), shape);
}

static Table *read_standard_shapes(Context *ctx)
{
    /* In the order of Peculiar. */
    static const char peculiar[][20] = {
        "begin",           "quasiquote",         "shaped-rules",    "define-syntax",
        "r7rs:let-syntax", "r7rs:letrec-syntax", "r6rs:let-syntax", "r6rs:letrec-syntax"};
    Scope *system = hyi_system_scope(ctx);
    Value entry = hyi_catalog_read(ctx, SECTION_SYNTAX, "%standard-shapes", source_mark(ctx));
    Table *table = hyi_table_new(ctx);

    for (Value rest = cadr(caddr(entry)); rest != V_NIL; rest = cdr(rest)) {
        Shape *shape = compile_shape_rules(ctx, car(rest), system, OF_STANDARD_FORM);
        for (Value names = car(car(rest)); names != V_NIL; names = cdr(names))
            enter_standard_shape(ctx, table, symbol_of(car(names)), shape);
    }
    for (size_t i = 0; i < COUNT_OF(peculiar); i++) {
        Shape *shape = NEW_CLEARED(ctx, T_PRIVATE, Shape);
        shape->rules = V_NIL;
        shape->peculiar = (Peculiar)(i + 1);
        enter_standard_shape(ctx, table, hyi_symbol(ctx, peculiar[i]), shape);
    }
    return table;
}

/* The keyword shaped-rules keeps the table of the standard shapes as its data. */
Shape *hyi_shape_of(Context *ctx, Keyword *keyword)
{
    if (keyword->transform == hyi_transform_by_shape)
        return keyword->data;
    Keyword *keeper = hyi_system_meaning(ctx, hyi_symbol(ctx, "shaped-rules"));
    if (!keeper->data)
        keeper->data = read_standard_shapes(ctx);
    return hyi_table_get(keeper->data, key_of_keyword(ctx, keyword));
}
