package dev.spanwise.example.shop;

import static java.util.Objects.requireNonNull;

import dev.spanwise.ai.internal.values.RawJson;
import dev.spanwise.scripted.ChatRequestView;
import dev.spanwise.scripted.Reply;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Plays a model: it calls a tool for each order and product in the question, and reads out what
 * they say.
 */
final class SupportScript {
  private static final Pattern MENTION =
      Pattern.compile("(?i)order (\\d{1,9})|(kettle|teapot|samovar)");
  private static final int CHARACTERS_PER_TOKEN = 4;

  private SupportScript() {}

  static Reply reply(ChatRequestView request) {
    List<String> results = request.texts("tool");
    String answer =
        results.isEmpty()
            ? ""
            : String.join(" ", results.stream().map(SupportScript::sentence).toList())
                + " (This answer is scripted.)";
    Reply reply =
        results.isEmpty() ? lookUp(String.join(" ", request.texts("user"))) : Reply.text(answer);
    return reply
        .usage(
            request.body().length() / CHARACTERS_PER_TOKEN,
            20 + answer.length() / CHARACTERS_PER_TOKEN)
        .paced(Duration.ofMillis(250), Duration.ofMillis(45));
  }

  private static Reply lookUp(String question) {
    Matcher mention = MENTION.matcher(question);
    Reply reply =
        Reply.text(
            MENTION.matcher(question).find()
                ? ""
                : "This model is scripted. Ask about an order number, a kettle, a teapot or a samovar.");
    while (mention.find()) {
      String id = "call-" + mention.start();
      if (mention.group(1) != null) {
        reply.andToolCall(id, "findOrder", "{\"number\":" + Long.parseLong(mention.group(1)) + "}");
      } else {
        reply.andToolCall(id, "findProduct", "{\"name\":\"" + mention.group(2) + "\"}");
      }
    }
    return reply;
  }

  private static String sentence(String result) {
    Object found = new RawJson(result).value();
    if (found instanceof Map<?, ?> order) {
      return "Order "
          + order.get("id")
          + " is on its way, with "
          + order.get("quantity")
          + " of our "
          + order.get("product")
          + ".";
    } else if (found instanceof List<?> offers
        && !offers.isEmpty()
        && offers.get(0) instanceof Map<?, ?> offer) {
      return "The "
          + offer.get("name")
          + " costs "
          + BigDecimal.valueOf((Long) requireNonNull(offer.get("priceCents")), 2)
          + ".";
    }
    return "I am sorry, I could not find that.";
  }
}
