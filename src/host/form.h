/*
 * form.h: the core forms of the host.
 *
 * The Keyword of such a form has a HostForm as its data, and the spec in that as its own. A form
 * with the name of a standard keyword takes that keyword over, so that it is the same binding under
 * all its names, and keeps a copy of what the keyword was.
 */
#ifndef HY_HOST_FORM_H
#define HY_HOST_FORM_H

#include "expand/keyword.h"
#include "host/state.h"
#include "roles/roles.h"

typedef struct HostForm {
    Header header;
    Symbol *name;
    Value rules;       /* a list of FormRules */
    Symbol *usage;     /* their patterns, for messages */
    Keyword *standard; /* what the keyword was, or NULL */
    FormSpec spec;
    bool defines; /* by some rule */
} HostForm;
TRACED_THROUGH(HostForm, standard);

/* The steps of its spec. */
void hyi_expand_host_form(Context *ctx, Task *task);
void hyi_scan_host_form(Context *ctx, Task *task);

/* NULL if `keyword` is no form of the host. */
static inline HostForm *host_form_of(const Keyword *keyword)
{
    return keyword->spec && keyword->spec->expand == hyi_expand_host_form ? keyword->data : NULL;
}

/* ---- declare.c ---- */

/* Declare the form of a clause in a host description. */
void hyi_declare_form(Context *ctx, Value clause);

/* NULL if the host has no form with this name. */
Keyword *hyi_host_keyword(const Context *ctx, const Symbol *name);

/* Give the built-in keywords their meanings back, and forget all forms. Cannot fail. */
void hyi_forget_forms(Context *ctx);

/* ---- rule.c ---- */

/* `syntax` is (pattern (role ...)). */
FormRule *hyi_compile_form_rule(Context *ctx, Grammar *grammar, Value syntax);

/* ---- scope_order.c ---- */

/* Give the binders among `parts`, the FormParts of task->form, their scope order (binder.h). */
void hyi_plan_scope_order(Context *ctx, const Task *task, Value parts);

/* ---- restate.c ---- */

/* For Upcalls. */
Node *hyi_restate(Context *ctx, Node *form);

#endif
