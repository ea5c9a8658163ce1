-- Format 1. A released script is never edited: a change is a new script.
-- What was received is in origins.body, spans.body, spans.origin and spans.heard_ms.
-- All else is derived from those, so a migration may drop and rebuild it.

-- A resource and a scope: an OTLP ResourceSpans with one ScopeSpans and no spans.
CREATE TABLE origins (
  id INTEGER PRIMARY KEY,
  body BLOB NOT NULL UNIQUE,
  service TEXT NOT NULL,
  last_trace INTEGER NOT NULL -- the highest traces.id that used it
) STRICT;

CREATE TABLE spans (
  id INTEGER PRIMARY KEY, -- traces.id * 2^24 + order of arrival, which keeps a trace together on disk
  span_id INTEGER NOT NULL, -- the eight bytes, big-endian
  parent_id INTEGER NOT NULL, -- 0 on a root
  origin INTEGER NOT NULL,
  name TEXT NOT NULL,
  start_ns INTEGER NOT NULL,
  end_ns INTEGER NOT NULL,
  marks INTEGER NOT NULL, -- bits: 1 error, 2 AI, 4 cut short
  heard_ms INTEGER, -- NULL once finished, else when it last came to /v1/live, or 0 if it never did
  body BLOB NOT NULL -- an OTLP Span
) STRICT;
CREATE UNIQUE INDEX spans_by_span_id ON spans (id >> 24, span_id);

CREATE TABLE traces (
  id INTEGER PRIMARY KEY, -- order of arrival
  trace_id BLOB NOT NULL UNIQUE,
  revision INTEGER NOT NULL,
  start_ns INTEGER NOT NULL,
  end_ns INTEGER NOT NULL,
  duration_ns INTEGER NOT NULL,
  spans INTEGER NOT NULL,
  open_spans INTEGER NOT NULL,
  errors INTEGER NOT NULL,
  ai_spans INTEGER NOT NULL,
  tokens INTEGER NOT NULL,
  heard_ms INTEGER NOT NULL,
  head_id INTEGER NOT NULL, -- the span that names the trace: its root, or the earliest span
  head_is_root INTEGER NOT NULL,
  head_start_ns INTEGER NOT NULL,
  name TEXT NOT NULL,
  service TEXT NOT NULL
) STRICT;
CREATE INDEX traces_by_start ON traces (start_ns, duration_ns, errors, open_spans, heard_ms);
CREATE INDEX traces_by_duration ON traces (duration_ns, start_ns, errors, open_spans, heard_ms);

-- One row for each finished span that served a route.
CREATE TABLE requests (
  id INTEGER PRIMARY KEY, -- spans.id
  service TEXT NOT NULL,
  route TEXT NOT NULL,
  start_ns INTEGER NOT NULL,
  duration_ns INTEGER NOT NULL,
  error INTEGER NOT NULL,
  before_ns INTEGER NOT NULL DEFAULT 0,
  arguments_ns INTEGER NOT NULL DEFAULT 0,
  handler_ns INTEGER NOT NULL DEFAULT 0,
  response_ns INTEGER NOT NULL DEFAULT 0,
  after_ns INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE names (
  service TEXT NOT NULL,
  name TEXT NOT NULL,
  last_trace INTEGER NOT NULL,
  PRIMARY KEY (service, name)
) STRICT, WITHOUT ROWID;

-- A row for each open span, and one for the finished spans of a trace that came together.
-- The rowid is the spans.id of the first of them.
CREATE VIRTUAL TABLE terms USING fts5 (
  text, content = '', contentless_delete = 1, detail = none, tokenize = "ascii tokenchars '_'"
);
-- Merging less often than by default keeps ingest fast while old traces are evicted.
INSERT INTO terms (terms, rank) VALUES ('automerge', 8), ('deletemerge', 25);
CREATE VIRTUAL TABLE vocabulary USING fts5vocab (terms, 'row');
