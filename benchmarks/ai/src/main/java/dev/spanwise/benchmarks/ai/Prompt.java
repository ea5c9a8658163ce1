package dev.spanwise.benchmarks.ai;

/**
 * A conversation of 4,096 characters, with the line breaks, quotes and punctuation of real ones.
 */
final class Prompt {
  static final String QUESTION = "Where is my teapot?";
  static final String ANSWER = "It left the warehouse on Monday, and should reach you by Thursday.";
  static final String SYSTEM =
      repeated(
          "You are the shop's support agent. Follow these rules:\n- Look an order up before you say anything about it, and never guess a date.\n- Call a refund \"pending\" until the bank confirms it; see https://shop.example/help/refunds.\n",
          1536);
  static final String CONTEXT =
      repeated(
          "Order 1042 was placed on 2026-03-14 at 09:30 and holds one teapot and two cups, paid by card. Parcels that weigh under two kilograms travel by post and take three to five working days.\n\n",
          4096 - 1536 - QUESTION.length());

  private Prompt() {}

  private static String repeated(String text, int length) {
    return text.repeat(length / text.length() + 1).substring(0, length);
  }
}
