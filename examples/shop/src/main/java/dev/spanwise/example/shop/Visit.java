package dev.spanwise.example.shop;

/**
 * A request that the example makes of itself. Each bean of this type is one scenario.
 *
 * @param body JSON, or an empty string
 * @param status the answer that the scenario expects
 */
record Visit(String method, String path, String body, int status) {}
