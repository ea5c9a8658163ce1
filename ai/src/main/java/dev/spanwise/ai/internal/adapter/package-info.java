/** Does what the adapters of all AI frameworks have in common. */
@NullMarked
package dev.spanwise.ai.internal.adapter;

import org.jspecify.annotations.NullMarked;
