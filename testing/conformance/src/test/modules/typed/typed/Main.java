package typed;

import dev.spanwise.Spanwise;
import dev.spanwise.ai.SpanType;
import dev.spanwise.ai.TypedSpans;
import dev.spanwise.lifecycle.Lifecycle;
import java.util.List;
import typed.closed.Village;
import typed.open.Place;

public final class Main {
  public static void main(String[] args) {
    Object places = List.of(new Place.City("Oslo"), new Village());
    try (Spanwise engine = Spanwise.start()) {
      Lifecycle.create()
          .runInWorkflow(
              "trip",
              flow ->
                  TypedSpans.runInSpan(
                      SpanType.TOOL_CALL.named("weather").input(places),
                      span -> System.out.println("input " + span.getInput())));
    }
  }
}
