/* occurrence.c: the names that special forms bind and use, for hy_check(). */
#include "expand/keyword.h"

void hyi_note_keyword(Context *ctx, const Task *task)
{
    const Binding *head = resolve_head(ctx, task->form, task->scope);

    if (head)
        hyi_note_occurrence(ctx, head_identifier(task->form), head->meaning, AS_REFERENCE);
}

/* A parameter may be there only for its position, and a macro may bind more than a use needs. */
static bool is_bound_to_be_used(Context *ctx, const Task *task, Value identifier, Value meaning)
{
    static const char forms[][8] = {"let", "let*", "letrec", "letrec*", "define"};
    Value form = task->form;

    if (!is_variable(meaning) || ((Variable *)meaning)->global || has_flag(identifier, INSERTED) ||
        !is_pair(form) || has_flag(form, INSERTED) || !position_of(form))
        return false;
    const Keyword *keyword = keyword_of(resolve_head(ctx, form, task->scope));
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (is_form_called(keyword, forms[i]))
            return i + 1 < COUNT_OF(forms) || head_identifier(cadr(form)) == identifier;
    return false;
}

void hyi_note_binder(Context *ctx, const Task *task, Value identifier, Value meaning)
{
    bool is_local = is_bound_to_be_used(ctx, task, identifier, meaning);

    hyi_note_occurrence(ctx, identifier, meaning, is_local ? AS_LOCAL_BINDER : AS_BINDER);
}
