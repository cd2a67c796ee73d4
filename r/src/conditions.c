/* Progress, interrupts and errors.
 *
 * The progress callback runs R code, which may jump: at an interrupt, an error or a time limit. The
 * callback catches the jump and cancels the library's call. Once that has returned, require_ok
 * resumes the jump, so R's handlers see the original condition. */

#include "glue.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <time.h>

/* R has one thread, and the library reports only on the thread that called it. */
static SEXP caught_jump;
static int is_jump_pending, is_reporting, reports_since_collection;

void prepare_conditions(void) {
    caught_jump = R_MakeUnwindCont();
    R_PreserveObject(caught_jump);
}

static void evaluate_in_package(SEXP call) {
    PROTECT(call);
    SEXP name = PROTECT(Rf_mkString("treerank"));
    Rf_eval(call, PROTECT(R_FindNamespace(name)));
    UNPROTECT(3);
}

static SEXP run_report(void *fraction) {
    R_CheckUserInterrupt();
    SEXP argument = PROTECT(Rf_ScalarReal(*(double *)fraction));
    evaluate_in_package(Rf_lang2(Rf_install("report_progress"), argument));
    UNPROTECT(1);
    return R_NilValue;
}

static void catch_jump(void *landing, Rboolean is_jump) {
    if (is_jump) longjmp(*(jmp_buf *)landing, 1);
}

int32_t report_progress(void *context, double fraction) {
    (void)context;
    if (is_reporting || is_jump_pending) return is_jump_pending;
    jmp_buf landing;
    is_reporting = 1;
    reports_since_collection += fraction > 0 && fraction < 1;
    if (setjmp(landing) == 0) {
        R_UnwindProtect(run_report, &fraction, catch_jump, &landing, caught_jump);
    } else {
        is_jump_pending = 1;
    }
    is_reporting = 0;
    return is_jump_pending;
}

void collect_after_long_calls(void) {
    /* Ten reports stand for a second of work, beside which a collection costs little. */
    if (reports_since_collection < 10) return;
    reports_since_collection = 0;
    R_gc();
}

/* Without a `message`, R asks the library for it. */
static NORET void raise_failure(treerank_status status, R_xlen_t index, const char *message) {
    SEXP number = PROTECT(Rf_ScalarInteger(status));
    SEXP place = PROTECT(index == NO_INDEX ? R_NilValue : Rf_ScalarInteger((int)index + 1));
    SEXP text = PROTECT(message ? Rf_mkString(message) : R_NilValue);
    evaluate_in_package(Rf_lang4(Rf_install("raise_failure"), number, place, text));
    Rf_error("raise_failure returned");
}

void require_ok_at(treerank_status status, R_xlen_t index) {
    /* A call may succeed though its last report was interrupted. */
    if (is_jump_pending) {
        is_jump_pending = 0;
        R_ContinueUnwind(caught_jump);
    }
    if (status != TREERANK_OK) raise_failure(status, index, NULL);
}

void require_ok(treerank_status status) { require_ok_at(status, NO_INDEX); }

void fail_at(treerank_status status, R_xlen_t index, const char *format, ...) {
    char message[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    raise_failure(status, index, message);
}

void pace(R_xlen_t index, R_xlen_t count, size_t length) {
    /* The clock is read about once a millisecond, and reports are as frequent as the library's. */
    const size_t entries_between_looks = 1 << 16;
    const double seconds_between_reports = 0.1;
    static size_t entries;
    static double last_report;

    entries += length + 1;
    if (index > 0 && entries < entries_between_looks) return;
    entries = 0;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (index == 0) last_report = now;
    if (now - last_report < seconds_between_reports) return;
    last_report = now;
    report_progress(NULL, (double)index / (double)count);
    require_ok(TREERANK_OK);
}

SEXP r_last_error(SEXP base, SEXP names) {
    char text[TREERANK_MAX_MESSAGE] = "";
    double memory_needed = (double)treerank_last_memory_needed();
    treerank_last_error_with((size_t)Rf_asInteger(base), names_of(names), text, sizeof text, NULL);

    const char *fields[] = {"message", "memory_needed", ""};
    SEXP failure = PROTECT(Rf_mkNamed(VECSXP, fields));
    SET_VECTOR_ELT(failure, 0, Rf_ScalarString(Rf_mkCharCE(text, CE_UTF8)));
    if (memory_needed > 0) SET_VECTOR_ELT(failure, 1, Rf_ScalarReal(memory_needed));
    UNPROTECT(1);
    return failure;
}
