// Registers the three functions of the Rust library with R.

#include <stdint.h>

#include <R_ext/Rdynload.h>
#include <Rinternals.h>

SEXP savvy_start__ffi(SEXP command, SEXP request, SEXP model);
SEXP savvy_wait__ffi(SEXP job);
SEXP savvy_leave__ffi(SEXP job);

// savvy sets the lowest bit of a pointer to mark a failure. That is either a message, or an error of R's own that it
// held up while Rust tidied its stack.
static SEXP checked(SEXP result) {
    if (((uintptr_t)result & 1) == 0) {
        return result;
    }
    SEXP failure = (SEXP)((uintptr_t)result - 1);
    if (TYPEOF(failure) != CHARSXP) {
        R_ContinueUnwind(failure);
    }
    Rf_error("%s", CHAR(failure));
}

static SEXP start_job(SEXP command, SEXP request, SEXP model) {
    return checked(savvy_start__ffi(command, request, model));
}
static SEXP wait_for_job(SEXP job) { return checked(savvy_wait__ffi(job)); }
static SEXP leave_job(SEXP job) { return checked(savvy_leave__ffi(job)); }

void R_init_epigrowth(DllInfo *library) {
    static const R_CallMethodDef functions[] = {
        {"start_job", (DL_FUNC)start_job, 3},
        {"wait_for_job", (DL_FUNC)wait_for_job, 1},
        {"leave_job", (DL_FUNC)leave_job, 1},
        {NULL, NULL, 0},
    };
    R_registerRoutines(library, NULL, functions, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
}
