package dev.spanwise.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.langchain4j.rag.content.retriever.ContentRetriever;
import dev.spanwise.scripted.Reply;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WithoutContentTest extends WithModel {
  @Override
  boolean capturesContent() {
    return false;
  }

  @ParameterizedTest
  @ValueSource(strings = {"ask", "stream"})
  void promptsRepliesAndArgumentsAreLeftOut(String how) {
    server.enqueue(asksForWeather().usage(1, 1), Reply.text("Umbrella").usage(1, 1));
    ContentRetriever retriever =
        query -> List.of(dev.langchain4j.rag.content.Content.from("Almanac"));
    ask(
        assistant().tools(new Tools()).systemMessage("Persona").contentRetriever(retriever).build(),
        how,
        "Question");

    assertThat(one("invoke_agent Assistant")).containsEntry("spanwise.usage.input_tokens", 2L);
    assertThat(tracing.spans().stream().map(WithModel::attributes).toList())
        .hasSize(6)
        .asString()
        .doesNotContain("Question", "Persona", "Almanac", "Oslo", "Umbrella");
  }
}
