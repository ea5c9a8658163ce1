/** Tells the names of secrets from other words. */
@NullMarked
package dev.spanwise.internal.redact.names;

import org.jspecify.annotations.NullMarked;
