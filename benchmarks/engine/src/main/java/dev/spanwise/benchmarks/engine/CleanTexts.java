package dev.spanwise.benchmarks.engine;

import dev.spanwise.api.internal.values.JsonText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Texts without a secret, of the kinds that spans carry. */
final class CleanTexts {
  private static final String PROSE =
      """
      You are the support assistant of a bicycle shop. Be brief, and don't promise a delivery date
      before the warehouse has confirmed it. If a customer writes about a "missing" parcel, look the
      order up first: most are waiting at a pick-up point. Refunds above 200 euros need a second
      pair of eyes, so hand those to a colleague and tell the customer when to expect an answer.
      The workshop is open from Monday to Friday, and a repair usually takes two or three days.
      When you are not sure which frame size fits, ask for the rider's height and leg length.
      """;

  private CleanTexts() {}

  static Map<String, List<String>> byKind() {
    Map<String, List<String>> texts = new LinkedHashMap<>();
    texts.put(
        "short values",
        List.of(
            "GET",
            "/api/orders/{id}",
            "/api/orders/48211",
            "postgresql",
            "shop-db.internal",
            "com.shop.orders.OrderController",
            "http-nio-8080-exec-7",
            "application/json",
            "10.4.17.92",
            "3f2b8c1e-7a4d-4e0b-9c55-0d1e2f3a4b5c",
            "2025-03-01T10:15:30.123Z"));
    texts.put(
        "URLs and headers",
        List.of(
            "https://stock.shop.test:8443/v2/items/48211?fields=name,price&lang=en&page=2",
            "https://cdn.shop.test/img/front%20wheel.png",
            "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0"));
    texts.put(
        "SQL",
        List.of(
            "select o1_0.id,o1_0.customer_id,o1_0.placed_at,o1_0.total from orders o1_0"
                + " left join items i1_0 on o1_0.id=i1_0.order_id where o1_0.customer_id=?"
                + " and o1_0.status='OPEN' order by o1_0.placed_at desc",
            "update stock set amount=?,version=? where sku=? and version=?",
            "insert into items (order_id,sku,amount,price) values (?,?,?,?)"));
    texts.put("stack trace", List.of(stackTrace()));
    String item =
        "{\"id\":48211,\"name\":\"Front wheel\",\"price\":{\"amount\":89.9,\"currency\":\"EUR\"},"
            + "\"tags\":[\"road\",\"28\"],\"updatedAt\":\"2025-03-01T10:15:30Z\",\"inStock\":true}";
    texts.put("JSON", List.of("[" + (item + ",").repeat(15) + item + "]"));
    texts.put("prose", List.of(PROSE.repeat(8)));
    texts.put(
        "prompt as JSON",
        List.of(
            JsonText.of(
                List.of(
                    Map.of("role", "system", "content", PROSE.repeat(4)),
                    Map.of("role", "user", "content", "Where is my front wheel?"),
                    Map.of("role", "tool", "content", item)))));
    return texts;
  }

  private static String stackTrace() {
    String frames =
        """
        \tat com.shop.orders.OrderService.place(OrderService.java:88)
        \tat java.base/jdk.internal.reflect.DirectMethodHandleAccessor.invoke(DirectMethodHandleAccessor.java:103)
        \tat org.springframework.web.servlet.DispatcherServlet.doDispatch(DispatcherServlet.java:1089)
        \tat org.apache.catalina.core.ApplicationFilterChain.doFilter(ApplicationFilterChain.java:140)
        """;
    return "java.lang.IllegalStateException: out of stock\n" + frames.repeat(15);
  }
}
