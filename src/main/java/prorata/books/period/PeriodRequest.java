package prorata.books.period;

import prorata.platform.value.Name;
import prorata.refusal.Limits;

public record PeriodRequest(String name) {
    public PeriodRequest {
        Limits.text("name", name, Name.MAX_LENGTH);
        name = new Name(name).value();
    }
}
