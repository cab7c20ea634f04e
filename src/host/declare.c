/* declare.c: from a (form ...) clause of a host description to a keyword. */
#include "core/catalog.h"
#include "core/system.h"
#include "expand/builtin.h"
#include "host/form.h"
#include "host/state.h"
#include "syntax/writer.h"

static HostForm *compile_host_form(Context *ctx, Value clause)
{
    HostForm *form = NEW_CLEARED(ctx, T_PRIVATE, HostForm);
    Grammar grammar = {.scope = hyi_top_new(ctx, hyi_system_unit(ctx))->scope};
    ListBuilder rules = EMPTY_LIST;
    Buffer *usage = hyi_buffer_new(ctx);

    if (list_length(ctx, clause) < 4 || !is_identifier(cadr(clause)))
        hyi_fail(ctx, HY_ERR_TARGET, clause,
                 "expected (form keyword (literal ...) rule ...), with one rule or more");
    form->name = symbol_of(cadr(clause));
    form->spec = (FormSpec){form->name->text, "...", 0, ANY_SHAPE, .expand = hyi_expand_host_form};
    hyi_set_literals(ctx, &grammar, caddr(clause), true);
    for (Value rest = cdddr(clause); rest != V_NIL; rest = cdr(rest)) {
        FormRule *rule = hyi_compile_form_rule(ctx, &grammar, car(rest));
        form->defines = form->defines || rule->defines;
        append_item(ctx, &rules, rule);
        hyi_add_text(ctx, usage, usage->length ? " or " : "");
        hyi_write(ctx, usage, cons(ctx, form->name, cdr(car(car(rest)))), (Style){0});
    }
    form->spec.define = form->defines ? hyi_scan_host_form : NULL;
    form->rules = rules.head;
    form->usage = hyi_uninterned(ctx, buffer_text(usage), usage->length);
    return form;
}

/* What `library` exports as `name`, if that is a keyword and more than a part of other forms. */
static Keyword *standard_keyword(Context *ctx, const char *library, const Symbol *name)
{
    Value meaning = hyi_built_in_meaning(ctx, library, name);

    return has_type(meaning, T_KEYWORD) && !is_only_a_part(meaning) ? meaning : NULL;
}

/* The keyword changes last, when nothing can fail any more. */
static void give_keyword_form(Context *ctx, Keyword *keyword, const HostForm *model, Value name)
{
    HostForm *form = NEW(ctx, T_PRIVATE, HostForm);

    *form = *model;
    if (keyword->spec && keyword->spec->specify)
        hyi_fail(ctx, HY_ERR_TARGET, name, "%s makes transformers, so it cannot be a host's form",
                 spelling(name));
    if (keyword->spec || keyword->transform) {
        form->standard = new_keyword(ctx, NULL, NULL, NULL);
        *form->standard = *keyword;
        if (keyword->transform || keyword->spec->define)
            form->spec.define = hyi_scan_host_form;
        if (keyword->spec) {
            form->spec.usage = keyword->spec->usage;
            form->spec.variant = keyword->spec->variant;
        }
    }
    hyi_table_put(ctx, hyi_table_in(ctx, &ctx->host->forms), form->name, keyword);
    ctx->host->keywords = cons(ctx, keyword, ctx->host->keywords);
    keyword->data = form;
    keyword->spec = &form->spec;
    keyword->transform = NULL;
}

void hyi_declare_form(Context *ctx, Value clause)
{
    static const char libraries[][16] = {"rnrs", "hygiene script"};
    Scope *system = hyi_system_scope(ctx);
    const HostForm *form = compile_host_form(ctx, clause);
    Value earlier = ctx->host->keywords;

    if (hyi_host_keyword(ctx, form->name))
        hyi_fail(ctx, HY_ERR_TARGET, clause, "the form %s is declared twice", form->name->text);
    for (size_t i = 0; i < COUNT_OF(libraries); i++) {
        Keyword *keyword = standard_keyword(ctx, libraries[i], form->name);
        if (keyword && !host_form_of(keyword))
            give_keyword_form(ctx, keyword, form, cadr(clause));
    }
    if (ctx->host->keywords == earlier)
        give_keyword_form(ctx, new_keyword(ctx, system, NULL, NULL), form, cadr(clause));
}

Keyword *hyi_host_keyword(const Context *ctx, const Symbol *name)
{
    return ctx->host->forms ? hyi_table_get(ctx->host->forms, name) : NULL;
}

void hyi_forget_forms(Context *ctx)
{
    for (Value rest = ctx->host->keywords; rest != V_NIL; rest = cdr(rest)) {
        Keyword *keyword = car(rest);
        const Keyword *standard = host_form_of(keyword)->standard;
        if (standard)
            make_keyword_like(keyword, standard);
    }
    ctx->host->forms = NULL;
    ctx->host->keywords = V_NIL;
}
