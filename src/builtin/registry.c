/* registry.c: the tables of special forms and of primitives, and the calls that go upward. */
#include "builtin/registry.h"

#include "core/catalog.h"
#include "core/state.h"
#include "emit/state.h"
#include "emit/target.h"
#include "eval/code.h"
#include "eval/eval.h"
#include "expand/explain.h"
#include "expand/state.h"
#include "host/form.h"
#include "host/language.h"
#include "library/state.h"
#include "macro/call.h"
#include "macro/systems.h"
#include "macro/transformer.h"
#include "toplevel/toplevel.h"

/* Each table stands at the end of the file that implements it. */
#define FORM_TABLES(TABLE)       \
    TABLE(hyi_expression_forms)  \
    TABLE(hyi_procedure_forms)   \
    TABLE(hyi_binding_forms)     \
    TABLE(hyi_conditional_forms) \
    TABLE(hyi_quasiquote_forms)  \
    TABLE(hyi_definition_forms)  \
    TABLE(hyi_transformer_forms) \
    TABLE(hyi_local_macro_forms) \
    TABLE(hyi_rules_forms)       \
    TABLE(hyi_syntax_case_forms) \
    TABLE(hyi_standard_forms)    \
    TABLE(hyi_include_forms)     \
    TABLE(hyi_program_forms)     \
    TABLE(hyi_module_forms)      \
    TABLE(hyi_meta_forms)        \
    TABLE(hyi_verbatim_forms)    \
    TABLE(hyi_closure_forms)     \
    TABLE(hyi_reflection_forms)  \
    TABLE(hyi_parameter_forms)   \
    TABLE(hyi_property_forms)    \
    TABLE(hyi_srfi_72_forms)     \
    TABLE(hyi_shape_forms)

/* The evaluator's own are listed in eval/eval.c. */
#define PRIMITIVE_TABLES(TABLE)       \
    TABLE(hyi_syntax_primitives)      \
    TABLE(hyi_temporary_primitives)   \
    TABLE(hyi_requirement_primitives) \
    TABLE(hyi_evaluation_primitives)  \
    TABLE(hyi_inquiry_primitives)     \
    TABLE(hyi_meta_primitives)        \
    TABLE(hyi_closure_primitives)     \
    TABLE(hyi_crossing_primitives)    \
    TABLE(hyi_reflection_primitives)  \
    TABLE(hyi_property_primitives)    \
    TABLE(hyi_srfi_72_primitives)     \
    TABLE(hyi_shape_primitives)

#define DECLARE_FORMS(table) extern const FormSpec table[];
#define DECLARE_PRIMITIVES(table) extern const PrimitiveSpec table[];
#define LIST_TABLE(table) table,

FORM_TABLES(DECLARE_FORMS)
PRIMITIVE_TABLES(DECLARE_PRIMITIVES)

static const FormSpec *const form_tables[] = {FORM_TABLES(LIST_TABLE) NULL};
static const PrimitiveSpec *const primitive_tables[] = {PRIMITIVE_TABLES(LIST_TABLE) NULL};

Value hyi_built_in_procedure(Context *ctx, const char *name)
{
    if (hyi_catalog_has(SECTION_RUNTIME, name)) /* which is quicker to search */
        return NULL;
    const PrimitiveSpec *spec = hyi_find_spec(primitive_tables, name);
    Value procedure = spec ? hyi_new_primitive(ctx, spec, NULL) : hyi_find_primitive(ctx, name);
    const char *plain = hyi_standard_spelling(name);

    return procedure || plain == name ? procedure : hyi_built_in_procedure(ctx, plain);
}

static void drop_caches(Context *ctx)
{
    ctx->library->by_name = NULL;
    ctx->syntax->conversions = NULL;
    ctx->syntax->shortcuts = NULL;
    ctx->macro->spare_call = NULL;
    ctx->macro->views = NULL;
    if (!ctx->macro->call)
        ctx->syntax->viewed_vectors = NULL;
}

static bool sees_symbols(const Context *ctx)
{
    return ctx->macro->call && has_flag(ctx->macro->call, CALL_SEES_SYMBOLS);
}

void hyi_open_folders(Context *ctx)
{
    ctx->syntax = NEW_CLEARED(ctx, T_PRIVATE, SyntaxState);
    ctx->core = NEW_CLEARED(ctx, T_PRIVATE, CoreState);
    ctx->eval = NEW_CLEARED(ctx, T_PRIVATE, EvalState);
    ctx->eval->fallbacks = new_array(ctx, T_PRIVATE, INLINED_COUNT, NULL);
    ctx->emit = NEW_CLEARED(ctx, T_PRIVATE, EmitState);
    ctx->expand = NEW_CLEARED(ctx, T_PRIVATE, ExpandState);
    ctx->macro = NEW_CLEARED(ctx, T_PRIVATE, MacroState);
    ctx->library = NEW_CLEARED(ctx, T_PRIVATE, LibraryState);
    ctx->library->paths = ctx->library->features = V_NIL;
    ctx->host = NEW_CLEARED(ctx, T_PRIVATE, HostState);
    ctx->host->keywords = V_NIL;
    ctx->upcalls = (Upcalls){
        .drop_caches = drop_caches,
        .lexemes = hyi_lexemes_for,
        .space_called = hyi_space_called,
        .in_space = hyi_in_space,
        .explain = hyi_explain_failure,
        .abandon_run = hyi_abandon_run,
        .initializer = hyi_initializer_of,
        .primitive = hyi_built_in_procedure,
        .match = hyi_match_in_use,
        .sees_symbols = sees_symbols,
        .same_word = hyi_same_word,
        .restate = hyi_restate,
        .definition = hyi_support_definition,
        .forms = form_tables,
        .specify = hyi_transformer,
        .bind_unknown = hyi_bind_unknown,
        .host_keyword = hyi_host_keyword,
        .furnish = hyi_furnish,
    };
}
