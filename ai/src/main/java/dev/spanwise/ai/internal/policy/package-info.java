/** Says how much content may be recorded, in values and in errors. */
@NullMarked
package dev.spanwise.ai.internal.policy;

import org.jspecify.annotations.NullMarked;
