/** The service that the shop calls. */
@NullMarked
package dev.spanwise.example.warehouse;

import org.jspecify.annotations.NullMarked;
