/** A stand-in for a model provider, at its wire protocol. No model runs here. */
@NullMarked
package dev.spanwise.scripted;

import org.jspecify.annotations.NullMarked;
