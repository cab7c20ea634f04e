/* transformer.h: giving macros their transformers. */
#ifndef HY_MACRO_TRANSFORMER_H
#define HY_MACRO_TRANSFORMER_H

#include "expand/keyword.h"

/* Whether `form` is a use of the special form `name`. `keyword` is that of its head, or NULL. */
static inline bool is_special_form(const Keyword *keyword, Value form, const char *name)
{
    return is_pair(form) && is_form_called(keyword, name);
}

/* A macro of `scope` that has no transformer yet. */
Keyword *hyi_new_macro(Context *ctx, Scope *scope);

/* A step: give the macro that owns the task the transformer that the form describes. */
void hyi_transformer(Context *ctx, Task *task);

/* The value of expand-time `code` at the place of `task`, from whichever evaluator runs it. */
Value hyi_evaluate_for_macro(Context *ctx, const Task *task, Node *code);

/* Have its transformer be the value of some code. Returns the node that is to hold the code. */
Node *hyi_evaluate_transformer_later(Context *ctx, const Task *task);

/* Move `task` into a new scope for code that is evaluated while this code is expanded. */
void hyi_enter_next_stage(Context *ctx, Task *task);

#endif
