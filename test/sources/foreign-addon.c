// Another library in the process, which changes the environment behind Node's back: call(action, name, text).
// call.inThread does the same in a new thread, and waits for it.
#include <node_api.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define WRITES 3000

extern char** environ;

static char buffer[256], *owned, *kept, **kept_table;
static pthread_t writer;
static atomic_int is_writing, lost;

static size_t table_bytes(void) {
  size_t size = 0;
  while (environ[size] != NULL) size++;
  return (size + 1) * sizeof(char*);
}

// As Tcl does. Twice, so that the entry ends at the address that it had before.
static void putenv_and_free(const char* entry) {
  for (int time = 0; time < 2; time++) {
    char* previous = owned;
    putenv(owned = strcpy(malloc(sizeof buffer), entry));
    free(previous);
  }
}

// As setproctitle does: the entries move to the heap, and the title goes where they were.
static void retitle(void) {
  for (char** slot = environ; *slot != NULL; slot++) {
    char* launched = *slot;
    *slot = strdup(launched);
    memset(launched, '#', strlen(launched));
  }
}

// As a library does that wants a table which the C library will never free.
static void move_to_own_table(void) { environ = memcpy(malloc(table_bytes()), environ, table_bytes()); }

static void move_to_read_only_table(void) {
  void* table = mmap(NULL, table_bytes(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  environ = kept_table = memcpy(table, environ, table_bytes());
  mprotect(table, table_bytes(), PROT_READ);
}

// Safe beside a reader on any glibc, as it frees nothing.
static void* overwrite_variables(void* unused) {
  char name[32];
  for (int index = 0; index < WRITES; index++) {
    sprintf(name, "WRITTEN_%d", index);
    setenv(name, "after", 1);
  }
  is_writing = 0;
  return unused;
}

// glibc lets a thread do this from 2.41. Each MOVING_n stays set, but is moved down the table by a delete before it.
static void* add_and_delete_variables(void* unused) {
  char name[32];
  for (int round = 0; round < 300; round++) {
    for (int index = 0; index < 200; index++) {
      sprintf(name, "CHURN_%d", index);
      setenv(name, "text", 1);
      lost += getenv(name) == NULL;
    }
    sprintf(name, "MOVING_%d", round);
    setenv(name, "text", 1);
    setenv("LAST_MOVING", name, 1);
    for (int index = 0; index < 200; index++) {
      sprintf(name, "CHURN_%d", index);
      unsetenv(name);
      lost += getenv(name) != NULL;
    }
  }
  is_writing = 0;
  return unused;
}

// Frees nothing either. Each delete moves the later variables down the table.
static void* delete_variables(void* unused) {
  char name[32];
  for (int index = 0; index < WRITES; index += 2) {
    sprintf(name, "WRITTEN_%d", index);
    unsetenv(name);
  }
  is_writing = 0;
  return unused;
}

static void start(void* (*body)(void*)) {
  is_writing = 1;
  pthread_create(&writer, NULL, body, NULL);
}

#define IS(wanted) (strcmp(action, wanted) == 0)

static int act(const char* action, const char* name, const char* text) {
  char entry[sizeof buffer];
  sprintf(entry, "%s=%s", name, text);
  if (IS("setenv")) setenv(name, text, 1);
  else if (IS("unsetenv")) unsetenv(name);
  else if (IS("clearenv")) clearenv();
  else if (IS("putenv the buffer")) putenv(strcpy(buffer, entry));
  else if (IS("putenv and free")) putenv_and_free(entry);
  else if (IS("rewrite in place")) strcpy(getenv(name), text);
  else if (IS("keep the entry")) kept = getenv(name) - strlen(name) - 1;
  else if (IS("putenv the kept entry")) putenv(strcpy(kept, entry));
  else if (IS("empty the first slot")) environ[0] = NULL;
  else if (IS("retitle")) retitle();
  else if (IS("move to a table of its own")) move_to_own_table();
  else if (IS("move to a read-only table")) move_to_read_only_table();
  else if (IS("is on that table")) return environ == kept_table;
  else if (IS("start to overwrite")) start(overwrite_variables);
  else if (IS("start to delete")) start(delete_variables);
  else if (IS("start to add and delete")) start(add_and_delete_variables);
  else if (IS("is writing")) return is_writing;
  else if (IS("count lost writes")) return pthread_join(writer, NULL), lost;
  else abort();
  return 0;
}

struct call {
  char words[3][100];
  int result;
};

static void* make(void* argument) {
  struct call* call = argument;
  call->result = act(call->words[0], call->words[1], call->words[2]);
  return NULL;
}

static napi_value call(napi_env env, napi_callback_info info) {
  size_t count = 3;
  napi_value args[3], result;
  void* in_thread;
  struct call call = {0};
  napi_get_cb_info(env, info, &count, args, NULL, &in_thread);
  for (size_t index = 0; index < count; index++) {
    napi_get_value_string_utf8(env, args[index], call.words[index], sizeof call.words[index], NULL);
  }
  if (in_thread) {
    pthread_t thread;
    pthread_create(&thread, NULL, make, &call);
    pthread_join(thread, NULL);
  } else {
    make(&call);
  }
  napi_create_int32(env, call.result, &result);
  return result;
}

NAPI_MODULE_INIT() {
  napi_value here, in_thread;
  napi_create_function(env, "call", NAPI_AUTO_LENGTH, call, NULL, &here);
  napi_create_function(env, "inThread", NAPI_AUTO_LENGTH, call, &writer, &in_thread);
  napi_set_named_property(env, here, "inThread", in_thread);
  return here;
}
