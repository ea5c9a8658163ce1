/** Removes secrets from spans before they leave the process. */
@NullMarked
package dev.spanwise.internal.redact;

import org.jspecify.annotations.NullMarked;
