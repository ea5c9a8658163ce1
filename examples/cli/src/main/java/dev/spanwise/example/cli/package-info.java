/** A traced command-line tool. */
@NullMarked
package dev.spanwise.example.cli;

import org.jspecify.annotations.NullMarked;
