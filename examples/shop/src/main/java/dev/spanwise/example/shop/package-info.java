/** A traced Spring Boot shop. */
@NullMarked
package dev.spanwise.example.shop;

import org.jspecify.annotations.NullMarked;
