package web;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@SpringBootApplication
@RestController
public class Main {
  public static void main(String[] args) throws IOException {
    try (ConfigurableApplicationContext context =
        SpringApplication.run(Main.class, "--server.port=0", "--server.address=127.0.0.1")) {
      String port = context.getEnvironment().getProperty("local.server.port");
      try (InputStream reply =
          URI.create("http://127.0.0.1:" + port + "/hello").toURL().openStream()) {
        System.out.println("reply " + new String(reply.readAllBytes()));
      }
    }
  }

  @GetMapping("/hello")
  public String hello() {
    return "hi";
  }
}
