/** Decides which attributes and texts may hold a secret, and has them masked. */
@NullMarked
package dev.spanwise.internal.redact;

import org.jspecify.annotations.NullMarked;
