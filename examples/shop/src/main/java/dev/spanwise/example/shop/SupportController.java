package dev.spanwise.example.shop;

import org.springframework.ai.chat.client.ChatClient;
import org.springframework.context.annotation.Lazy;
import org.springframework.http.MediaType;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;

/** A support agent that streams its answers. It has no tracing code. */
@Lazy
@RestController
final class SupportController {
  private final ChatClient agent;

  record Question(String text) {}

  SupportController(ChatClient.Builder builder, JdbcClient database) {
    agent =
        builder
            .defaultSystem(
                "You are a tea shop's support agent. Look things up with your tools, and answer in one or two sentences.")
            .defaultTools(new SupportTools(database))
            .defaultAdvisors(advisors -> advisors.param("spanwise.agent.name", "support"))
            .build();
  }

  @PostMapping(path = "/support", produces = MediaType.TEXT_EVENT_STREAM_VALUE)
  Flux<String> ask(@RequestBody Question question) {
    return agent.prompt().user(question.text()).stream().content();
  }
}
