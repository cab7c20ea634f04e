/* use.c: applying macros, and the backtrace that their uses leave. */
#include "expand/use.h"

#include "base/callback.h"
#include "base/source.h"
#include "expand/builtin.h"
#include "expand/state.h"
#include "pattern/image.h"
#include "pattern/mismatch.h"
#include "syntax/writer.h"

enum { WORK_PER_USE = 2, LONGEST_RUN = 12 };

/* Of a long run of uses that macros inserted only the first few and the last are kept. */
static ALWAYS_INLINE void extend_backtrace(Context *ctx, Task *task, Value name)
{
    Symbol *macro = symbol_of(name);
    Backtrace *outer = task->backtrace;
    Position own = header_of(task->form) >> POSITION_SHIFT;
    bool is_inserted = !own || has_flag(task->form, INSERTED);
    bool is_past_run = is_inserted && outer && outer->run == LONGEST_RUN;
    Header header = LAYOUT(T_PRIVATE, Backtrace) | header_at(own ? own : task->place);

    if (is_past_run && outer->header == header && outer->macro == macro) {
        outer->skipped += outer->skipped < UINT32_MAX;
        return;
    }
    Backtrace *backtrace = task->backtrace =
        allocate(ctx, header, WORDS_OF(sizeof(Backtrace)) * WORD_SIZE);
    *backtrace = (Backtrace){
        header, outer, macro, mark_of(name), is_inserted && outer ? outer->run + 1 : 0, 0};
    if (is_past_run)
        *backtrace = (Backtrace){header,      outer->outer,
                                 macro,       mark_of(name),
                                 LONGEST_RUN, outer->skipped + (outer->skipped < UINT32_MAX)};
    task->place = place_of(task, task->form);
}

/* What the library's own code does with macros is no part of the user's program. */
static NOINLINE Value transform_observed(Context *ctx, Task *task, Keyword *keyword, Value name)
{
    note_name(ctx, name, keyword, AS_REFERENCE);
    ctx->expand->rule = ctx->expand->rule_place = 0;
    Value output = keyword->transform(ctx, task, keyword);

    if (unit_of(task)->kind == UNIT_SYSTEM || !ctx->observer)
        return output;
    /* A keyword that holds a value gives a finished constant, which is no syntax. */
    Value shown = has_type(output, T_NODE) ? ((const Node *)output)->data : output;
    const hy_step step = {task->backtrace->macro->text,
                          keyword->scope->top->unit->kind == UNIT_SYSTEM,
                          hyi_locate(ctx, task->place),
                          ctx->expand->rule,
                          hyi_locate(ctx, ctx->expand->rule_place),
                          task->form,
                          shown};
    Callback callback = begin_callback(ctx);
    end_callback(ctx, callback, ctx->observer(ctx, &step, ctx->observer_data), "observer");
    return output;
}

static ALWAYS_INLINE void apply_named_macro(Context *ctx, Task *task, Keyword *keyword, Value name)
{
    spend(ctx, WORK_PER_USE);
    extend_backtrace(ctx, task, name);
    task->form = UNLIKELY(ctx->observer) ? transform_observed(ctx, task, keyword, name)
                                         : keyword->transform(ctx, task, keyword);
    ASSERT(is_settled(task->form));
}

static void apply_macro_as(Context *ctx, Task *task, Keyword *keyword, Value name)
{
    apply_named_macro(ctx, task, keyword, name);
}

void hyi_apply_macro(Context *ctx, Task *task, Keyword *keyword)
{
    apply_macro_as(ctx, task, keyword, head_identifier(task->form));
}

/* Whether `name` has a colour that binds nothing, and so means what it did in its template. */
static inline bool is_fresh(Value name)
{
    const Mark *mark = mark_of(name);

    return mark->parent && !has_flag(mark, MARK_KEPT) && !mark->colour->bound;
}

/* Whether `image` is of a use of the macro that the fresh identifier `name` refers to. */
static inline bool recurs(const Image *image, Value name)
{
    return image && image->head && image->count > 2 && symbol_of(image->head) == symbol_of(name) &&
           image->origin->parent == mark_of(name)->parent &&
           image->origin->scope == mark_of(name)->scope;
}

/*
 * Deep in a recursion the backtrace only counts the steps, and a rule ignores the keyword. So while
 * `rules` lead back to their own macro, make only the operands, and leave the last such use in
 * task->form. Returns the rule that matches it, with its slots on the stack; NULL if there is none,
 * or if it is time to collect.
 */
static NOINLINE const Pattern *skip_recursion(Context *ctx, Task *task, const Pattern *rules)
{
    Value name = car(task->form);
    Pair *use = cons_with(ctx, header_of(task->form) & (FROZEN | SETTLED), name, cdr(task->form));
    const Pattern *rule, *last = NULL;
    size_t base = ctx->stack.top;
    uint64_t steps = task->backtrace->skipped;
    Mark *mark = NULL;

    while ((rule = collection_is_due(ctx) ? NULL : hyi_match(ctx, rules, use, task->scope)) &&
           (rule == last || recurs(rule->template->image, name))) {
        const Image *image = rule->template->image;
        Value *slots = pop_slots(ctx, rule->template, base);

        mark = image->has_names_after_head ? new_colour(ctx, image->origin) : NULL;
        stamp_cells(ctx, rule->template, slots, 2, mark);
        use->cdr = cell_field(image->cells, slots, 1);
        spend(ctx, WORK_PER_USE);
        last = rule;
        steps++;
    }
    if (last) {
        const Image *image = last->template->image;
        use->header = image->cells[0].header;
        use->car = with_mark(ctx, image->head, mark ? mark : new_colour(ctx, image->origin));
        task->form = use;
        task->backtrace->skipped = steps < UINT32_MAX ? (uint32_t)steps : UINT32_MAX;
    }
    return rule;
}

/* The keyword's data are rules. */
static void apply_rules_deeply(Context *ctx, Task *task, Keyword *keyword)
{
    size_t base = ctx->stack.top;
    const Pattern *rule = skip_recursion(ctx, task, keyword->data);

    if (!rule) {
        apply_macro_as(ctx, task, keyword, car(task->form));
        return;
    }
    spend(ctx, WORK_PER_USE);
    extend_backtrace(ctx, task, car(task->form));
    task->form = insert_template(ctx, rule->template, base, &(Renamer){0});
}

/* Whether task->form, which `keyword` has made, is a use of it again by the name `symbol`. */
static inline bool is_used_again(Context *ctx, const Task *task, const Keyword *keyword,
                                 const Symbol *symbol)
{
    Value name = is_pair(task->form) ? car(task->form) : V_FALSE;

    return is_identifier(name) && symbol_of(name) == symbol && !collection_is_due(ctx) &&
           !host_spaces(ctx) && keyword_of(resolve(ctx, name, task->scope)) == keyword;
}

/* The old `symbol` and `keyword` are only compared, as a transformer may have collected them. */
void hyi_apply_macro_repeatedly(Context *ctx, Task *task, Keyword *keyword)
{
    Value name = head_identifier(task->form);
    const Symbol *symbol = symbol_of(name);

    apply_named_macro(ctx, task, keyword, name);
    while (is_used_again(ctx, task, keyword, symbol)) {
        if (keyword->data && has_type(keyword->data, T_PATTERN) &&
            task->backtrace->run == LONGEST_RUN && is_fresh(car(task->form)) && !ctx->observer)
            apply_rules_deeply(ctx, task, keyword);
        else
            apply_named_macro(ctx, task, keyword, car(task->form));
    }
}

bool hyi_name_operator(Context *ctx, Task *task)
{
    const Keyword *keyword = keyword_as_head(ctx, car(car(task->form)), task->scope);

    if (!keyword || !keyword->spec || !keyword->spec->operate)
        return false;
    keyword->spec->operate(ctx, task);
    return true;
}

bool hyi_is_assignable(Context *ctx, Keyword *keyword)
{
    hyi_load_keyword(ctx, keyword);
    return has_flag(keyword, KEYWORD_ASSIGNABLE);
}

bool hyi_apply_assignment_macro(Context *ctx, Task *task)
{
    Value form = task->form, name = is_pair(form) && is_pair(cdr(form)) ? cadr(form) : V_FALSE;

    if (!is_identifier(name) || !has_flag(symbol_of(name), SYMBOL_NAMED_KEYWORD))
        return false;
    Keyword *keyword = keyword_of(resolve(ctx, name, task->scope));
    if (!keyword || !keyword->transform || !hyi_is_assignable(ctx, keyword))
        return false;
    note_keyword(ctx, task);
    apply_macro_as(ctx, task, keyword, name);
    return true;
}

_Noreturn void hyi_fail_no_rule(Context *ctx, const Task *task, const Pattern *patterns)
{
    hyi_begin_failure(ctx, HY_ERR_SYNTAX, task->form, "no rule of the macro %s matches %s",
                      task->backtrace->macro->text, hyi_show(ctx, task->form));
    hyi_explain_mismatch(ctx, patterns, task->form, task->scope);
    hyi_throw(ctx);
}

static void expand_one_step(Context *ctx, Task *task)
{
    Keyword *keyword = keyword_of(resolve_head(ctx, task->form, task->scope));

    if (keyword && keyword->transform)
        hyi_apply_macro(ctx, task, keyword);
    deliver(task, new_constant(ctx, 0, task->form));
}

Value hyi_expand_once(Context *ctx, Value form, Scope *scope)
{
    return hyi_run_step(ctx, expand_one_step, form, scope, NULL)->data;
}
