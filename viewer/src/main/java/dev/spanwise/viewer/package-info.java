/** The trace viewer: an OTLP receiver, a SQLite store, a JSON API and the page that uses it. */
@NullMarked
package dev.spanwise.viewer;

import org.jspecify.annotations.NullMarked;
