/* imports.c: the import form that linked code begins with. */
#include "emit/linker.h"
#include "emit/names.h"
#include "syntax/identifier.h"

/* Import sets in the making: each is (library names . renamings), with both lists reversed. */
typedef struct ImportSets {
    Context *ctx;
    ListBuilder sets;
    Table *by_library;
} ImportSets;

static void add_import(ImportSets *imports, Value library, Symbol *name, Symbol *local_name)
{
    Context *ctx = imports->ctx;
    Value set = hyi_table_get(imports->by_library, library);

    if (!set) {
        set = cons(ctx, library, cons(ctx, V_NIL, V_NIL));
        hyi_table_put(ctx, imports->by_library, library, set);
        append_item(ctx, &imports->sets, set);
    }
    Value lists = cdr(set);
    set_car(lists, cons(ctx, name, car(lists)));
    if (local_name != name)
        set_cdr(lists, cons(ctx, cons(ctx, name, cons(ctx, local_name, V_NIL)), cdr(lists)));
}

static void import_keywords(Linker *linker, ImportSets *imports)
{
    Context *ctx = linker->ctx;
    Linkage *linkage = linker->linkage;

    /* With one keyword at least, even an empty program has an import form. */
    linker->forms |= 1U << CORE_QUOTE;
    for (CoreForm form = CORE_QUOTE; form < CORE_FORM_COUNT; form++) {
        Symbol *keyword = linker->target->keywords->items[form];
        if (!keyword || !(linker->forms >> form & 1) ||
            recall(linkage, linkage->known, fixnum(form)))
            continue;
        const Provision *provision =
            hyi_find_provision(ctx, linker->target, hyi_symbol(ctx, hyi_core_form_name(form)));
        if (provision && provision->library)
            add_import(imports, provision->library, provision->spelling, keyword);
        else if (linker->home)
            add_import(imports, linker->home, keyword, keyword);
        remember(ctx, linkage, linkage->known, fixnum(form), V_TRUE);
    }
}

/* A keyword comes from the library of the description that names it, or from a standard one. */
static bool import_host_keyword(const Linker *linker, ImportSets *imports, Symbol *keyword)
{
    static const char prefixes[][8] = {"", "r7rs:", "r6rs:", "chez:"};
    Context *ctx = linker->ctx;
    const Provision *provision = NULL;

    for (size_t i = 0; !provision && i < COUNT_OF(prefixes); i++) {
        const char *name = hyi_format(ctx, "%s%s", prefixes[i], keyword->text);
        provision = hyi_find_provision(ctx, linker->target, hyi_symbol(ctx, name));
    }
    if (!provision || (!provision->library && !linker->home))
        return false;
    add_import(imports, provision->library ? provision->library : linker->home, provision->spelling,
               keyword);
    return true;
}

/* An imported form compares its literals, such as else, by binding. So they go with it. */
static void import_host_forms(const Linker *linker, ImportSets *imports)
{
    Linkage *linkage = linker->linkage;

    for (Value forms = linker->keywords.head; forms != V_NIL; forms = cdr(forms)) {
        if (!import_host_keyword(linker, imports, car(forms)))
            continue;
        Value literals = table_list(linker->target->literals, car(forms));
        for (; literals != V_NIL; literals = cdr(literals)) {
            Symbol *literal = symbol_of(car(literals));
            if (!recall(linkage, linkage->forms, literal))
                import_host_keyword(linker, imports, literal);
            remember(linker->ctx, linkage, linkage->forms, literal, V_TRUE);
        }
    }
}

static Value finish_import_set(Context *ctx, Value set)
{
    Value names = hyi_reverse(ctx, cadr(set)), renamings = hyi_reverse(ctx, cddr(set));
    Value only = cons(ctx, hyi_symbol(ctx, "only"), cons(ctx, car(set), names));

    if (renamings == V_NIL)
        return only;
    return cons(ctx, hyi_symbol(ctx, "rename"), cons(ctx, only, renamings));
}

static void import_others(ImportSets *imports, Value others)
{
    for (; others != V_NIL; others = cdr(others))
        for (Value names = cdr(car(others)); names != V_NIL; names = cdr(names))
            add_import(imports, car(car(others)), car(car(names)), cadr(car(names)));
}

Node *hyi_make_import(Linker *linker, Value others, LibraryForm form)
{
    Context *ctx = linker->ctx;

    if (linker->target->imports == IMPORT_NEVER && !form)
        return NULL;
    ImportSets imports = {ctx, EMPTY_LIST, hyi_table_new(ctx)};
    if (linker->target->imports == IMPORT_ALWAYS || form)
        import_keywords(linker, &imports);
    import_host_forms(linker, &imports);
    for (Value rest = linker->imports.head; rest != V_NIL; rest = cdr(rest)) {
        const Variable *stand_in = car(car(rest));
        const Provision *provision = cdr(car(rest));
        add_import(&imports, provision->library, provision->spelling, stand_in->unique);
    }
    for (Value rest = linker->globals.head; rest != V_NIL; rest = cdr(rest)) {
        const Variable *global = car(rest);
        if (global->unit->kind == UNIT_HOST && global->unit->name)
            add_import(&imports, global->unit->name, own_spelling(ctx, global), global->unique);
    }
    for (Value rest = linker->natives.head; rest != V_NIL; rest = cdr(rest))
        add_import(&imports, linker->home, ((Variable *)car(rest))->unique,
                   ((Variable *)car(rest))->unique);
    import_others(&imports, others);
    if (imports.sets.head == V_NIL)
        return NULL;
    for (Value rest = imports.sets.head; rest != V_NIL; rest = cdr(rest))
        set_car(rest, finish_import_set(ctx, car(rest)));
    Node *import = new_node(ctx, HY_CORE_IMPORT, 0, imports.sets.head, 0);
    import->header |= (Header)output_dialect(linker->unit) * NODE_DIALECT_UNIT;
    return import;
}
