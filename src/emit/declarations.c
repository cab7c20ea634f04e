/* declarations.c: the imports, the exports and the library form around a separate output. */
#include "emit/interface.h"
#include "emit/names.h"
#include "emit/render.h"
#include "emit/separate.h"
#include "syntax/writer.h"

static Value name_pair(Context *ctx, Value outer, Value inner)
{
    return cons(ctx, outer, cons(ctx, inner, V_NIL));
}

/* (name name) for each piece of support code that the unit shares with the others. */
static Value shared_support_names(const Linker *linker)
{
    ListBuilder names = EMPTY_LIST;

    for (Value rest = linker->shared_support.head; rest != V_NIL; rest = cdr(rest)) {
        Symbol *name = ((Variable *)car(rest))->unique;
        append_item(linker->ctx, &names, name_pair(linker->ctx, name, name));
    }
    return names.head;
}

static Value list_imports(const Separation *self)
{
    const Linker *linker = self->linker;
    Context *ctx = linker->ctx;
    ListBuilder imports = EMPTY_LIST;

    if (linker->support_rule == SUPPORT_IMPORTED && linker->shared_support.head != V_NIL)
        append_item(ctx, &imports,
                    cons(ctx, hyi_support_library_name(ctx), shared_support_names(linker)));
    for (Value rest = self->libraries; rest != V_NIL; rest = cdr(rest)) {
        const Dependency *dependency = hyi_table_get(self->dependencies, car(rest));
        Value names = V_NIL;

        if (!dependency)
            continue;
        for (Value each = dependency->names; each != V_NIL; each = cdr(each)) {
            Variable *named = recall(linker->linkage, linker->linkage->known, cdr(car(each)));
            names = cons(ctx, name_pair(ctx, car(car(each)), named->unique), names);
        }
        append_item(ctx, &imports, cons(ctx, dependency->library->name, names));
    }
    return imports.head;
}

static Value list_exports_of_unit(const Separation *self)
{
    Context *ctx = self->linker->ctx;
    ListBuilder exports = EMPTY_LIST;

    if (self->linker->support_rule == SUPPORT_EXPORTED)
        return shared_support_names(self->linker);
    for (Value rest = self->linker->exports.head; rest != V_NIL; rest = cdr(rest))
        append_item(
            ctx, &exports,
            name_pair(ctx, car(car(rest)), unique_name(ctx, ((Node *)cdr(car(rest)))->data)));
    return exports.head;
}

/* R6RS has no numbers in names, so it calls (srfi 1) (srfi :1). */
static Value name_in_library_form(Context *ctx, Value name, LibraryForm form)
{
    ListBuilder parts = EMPTY_LIST;

    for (; name != V_NIL; name = cdr(name)) {
        Value part = car(name);
        if (form == LIBRARY_FORM_R6RS && !is_symbol(part))
            part = hyi_symbol(ctx, hyi_format(ctx, ":%s", hyi_show(ctx, part)));
        append_item(ctx, &parts, part);
    }
    return parts.head;
}

static Value facade_imports(Context *ctx)
{
    Value names = name_pair(
        ctx, name_pair(ctx, hyi_symbol(ctx, FACADE_DEFINER), hyi_symbol(ctx, FACADE_DEFINER "@")),
        name_pair(ctx, hyi_symbol(ctx, FACADE_MAKER), hyi_symbol(ctx, FACADE_MAKER "@")));

    return cons(ctx, name_pair(ctx, hyi_symbol(ctx, "rnrs"), hyi_symbol(ctx, "base")), names);
}

/* R6RS would take the name (only a) for an import set, unless it is (library (only a)). */
static Value library_reference(Context *ctx, Value name, LibraryForm form)
{
    static const char words[][8] = {"except", "for", "library", "only", "prefix", "rename"};

    name = name_in_library_form(ctx, name, form);
    for (size_t i = 0; form == LIBRARY_FORM_R6RS && i < COUNT_OF(words); i++)
        if (hyi_symbol_is(car(name), words[i]))
            return name_pair(ctx, hyi_symbol(ctx, "library"), name);
    return name;
}

/* The same as `imports`, as the import form is to have them. */
static Value imports_for_host(const Separation *self, Value imports)
{
    Context *ctx = self->linker->ctx;
    ListBuilder named = EMPTY_LIST;

    if (self->defines_facade)
        append_item(ctx, &named, facade_imports(ctx));
    for (; has_library_forms(ctx) && imports != V_NIL; imports = cdr(imports)) {
        Value name = library_reference(ctx, car(car(imports)), self->linker->target->library_form);
        append_item(ctx, &named, cons(ctx, name, cdr(car(imports))));
    }
    return named.head;
}

static Value export_declaration(Context *ctx, Value exports, LibraryForm form)
{
    ListBuilder specs = EMPTY_LIST;

    append_item(ctx, &specs, hyi_symbol(ctx, "export"));
    for (; exports != V_NIL; exports = cdr(exports)) {
        Symbol *outer = car(car(exports)), *inner = cadr(car(exports));
        Value renaming = name_pair(ctx, inner, outer);

        if (form == LIBRARY_FORM_R6RS)
            renaming = cons(ctx, renaming, V_NIL);
        append_item(ctx, &specs,
                    inner == outer ? outer : cons(ctx, hyi_symbol(ctx, "rename"), renaming));
    }
    return specs.head;
}

/* (library name exports import form ...), or define-library with the forms in a begin. */
static Node *library_form_of(const Separation *self, Value exports, Node *import, Node *body)
{
    Context *ctx = self->linker->ctx;
    const Unit *unit = self->linker->unit;
    bool is_r6rs = self->form == LIBRARY_FORM_R6RS;
    size_t count = is_r6rs || child_count(body) == 0 ? child_count(body) : 1;
    ListBuilder name = EMPTY_LIST;
    Node *form =
        new_block(ctx, body, hyi_symbol(ctx, is_r6rs ? "library" : "define-library"), 3 + count);

    hyi_append_items(ctx, &name, name_in_library_form(ctx, unit->name, self->form));
    if (is_r6rs && unit->version != V_NIL)
        append_item(ctx, &name, unit->version);
    form->children[0] = new_node_like(ctx, body, HY_CORE_DATUM, name.head, 0);
    form->children[1] =
        new_node_like(ctx, body, HY_CORE_DATUM, export_declaration(ctx, exports, self->form), 0);
    form->children[2] = import;
    body->kind = HY_CORE_BEGIN;
    for (size_t i = 0; i < count; i++)
        form->children[3 + i] = is_r6rs ? body->children[i] : body;
    return form;
}

Node *hyi_finish_separation(Separation *self, Node *body)
{
    Linker *linker = self->linker;
    Context *ctx = linker->ctx;
    Value imports = list_imports(self), exports = list_exports_of_unit(self);
    Node *import = hyi_make_import(linker, imports_for_host(self, imports), self->form);
    Value parts = cons(ctx, body, V_NIL);

    if (self->form != LIBRARY_FORM_NONE)
        set_car(parts, library_form_of(self, exports, import, body));
    else if (import)
        parts = cons(ctx, import, parts);
    Node *program = hyi_join_program(ctx, body, parts);
    program->data = cons(ctx, linker->unit->name ? linker->unit->name : V_FALSE,
                         name_pair(ctx, imports, exports));
    return program;
}
