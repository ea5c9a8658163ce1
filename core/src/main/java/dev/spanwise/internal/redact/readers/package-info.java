/** Finds where a secret starts and ends, with a reader for each syntax. */
@NullMarked
package dev.spanwise.internal.redact.readers;

import org.jspecify.annotations.NullMarked;
