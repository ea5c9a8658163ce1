package dev.spanwise.example.shop;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Plays the shop's customers. */
final class Visitor {
  private static final List<Visit> STANDARD =
      List.of(
          new Visit("GET", "/products", "", 200),
          new Visit("GET", "/products/2", "", 200),
          new Visit("POST", "/orders", "{\"productId\":1,\"quantity\":2}", 201),
          new Visit("GET", "/products/two", "", 400),
          new Visit("GET", "/products/1/delivery", "", 200),
          new Visit("POST", "/orders", "{\"productId\":3,\"quantity\":1}", 500),
          new Visit("GET", "/products/99", "", 404),
          new Visit("GET", "/admin/orders", "", 403),
          new Visit("POST", "/invoices", "", 200),
          new Visit("GET", "/wp-login.php", "", 404));

  private final HttpClient client = HttpClient.newHttpClient();
  private final String shopUrl;
  private final List<Visit> visits = new ArrayList<>(STANDARD);

  Visitor(String shopUrl, List<Visit> more) {
    this.shopUrl = shopUrl;
    visits.addAll(more);
  }

  void visit(List<String> options) throws IOException, InterruptedException {
    if (options.contains("--idle")) {
      Thread.currentThread().join();
    }
    for (Visit visit : visits) {
      int status = send(visit);
      if (status != visit.status()) {
        throw new IllegalStateException(visit + " was answered with " + status);
      }
    }
    for (int next = 0; !options.contains("--once"); next = (next + 1) % visits.size()) {
      Thread.sleep(2_000);
      try {
        send(visits.get(next));
      } catch (IOException shuttingDown) {
        return;
      }
    }
  }

  private int send(Visit visit) throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(shopUrl + visit.path()))
            .header("Content-Type", "application/json")
            .header("X-Customer", "customer-" + ThreadLocalRandom.current().nextInt(1, 6))
            .method(visit.method(), HttpRequest.BodyPublishers.ofString(visit.body()))
            .build();
    return client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
  }
}
