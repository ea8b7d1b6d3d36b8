package prorata.console.page;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.ModelAndView;
import prorata.money.Decimals;
import prorata.platform.access.CallerAuthentication;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.IdempotencyKey;
import prorata.platform.store.ListFilter;
import prorata.platform.store.StoreFault;
import prorata.platform.value.Words;
import prorata.platform.web.Failures;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** The fields of a posted form, or the filters of a list. A blank field counts as absent. */
public final class Form {
    private static final Pattern GROUPED = Pattern.compile("[0-9]{1,3}(,[0-9]{3})+\\.[0-9]+");
    private static final Pattern UNCLEAR = Pattern.compile("[0-9]+,[0-9,]+");

    private final HttpServletRequest request;
    private final Visit visit;
    private final FineAssets fineAssets;

    Form(HttpServletRequest request, FineAssets fineAssets) {
        this.fineAssets = fineAssets;
        this.request = request;
        this.visit = Visit.of(request).orElseThrow();
    }

    /** The page's token and the form's action are the idempotency key, so a double click posts once. */
    public Call call() {
        return new Call(
                CallerAuthentication.current(),
                IdempotencyKey.within("console", visit.sentToken(), visit.path()),
                false);
    }

    /** For a preview: the same work, rolled back. */
    public Call dryRun() {
        return new Call(CallerAuthentication.current(), null, true);
    }

    public @Nullable String text(String field) {
        String value = requireNonNullElse(request.getParameter(field), "").strip();
        return value.isEmpty() ? null : value;
    }

    public String required(String field) {
        String value = text(field);
        if (value == null) {
            throw Refusal.malformed("Fill in the " + field + ".");
        }
        return value;
    }

    /** The names of the fields that were sent. */
    public Set<String> fields() {
        return request.getParameterMap().keySet();
    }

    /** Every value of a repeated field, blank ones too. */
    public List<String> all(String field) {
        String[] values = request.getParameterValues(field);
        return values == null
                ? List.of()
                : Arrays.stream(values).map(String::strip).toList();
    }

    /** One value of a repeated field; empty if there are fewer. */
    public String cell(String field, int row) {
        List<String> column = all(field);
        return row < column.size() ? column.get(row) : "";
    }

    /** @param label what a refusal calls the field */
    public static <T> T at(String label, Supplier<T> parse) {
        try {
            return parse.get();
        } catch (Refusal refusal) {
            throw refusal.at(label);
        }
    }

    /** Does some work whose refusals call a field by its name in the API, and gives them the form's words for it. */
    public static <T> T calling(String field, String label, Supplier<T> work) {
        try {
            return work.get();
        } catch (Refusal refusal) {
            throw refusal.detail().startsWith(field + " ")
                    ? new Refusal(refusal.code(), label + refusal.detail().substring(field.length()))
                    : refusal;
        }
    }

    public <T> @Nullable T read(String field, Function<String, T> parser) {
        return read(field, field.replace('_', ' '), parser);
    }

    /** @param label what a refusal calls the field */
    public <T> @Nullable T read(String field, String label, Function<String, T> parser) {
        String value = text(field);
        return value == null ? null : at(label, () -> parser.apply(value));
    }

    public @Nullable BigDecimal amount(String field) {
        return read(field, Form::parseAmount);
    }

    public <E extends Enum<E>> @Nullable E word(String field, Class<E> type) {
        return read(field, word -> Words.parse(type, word));
    }

    public <E extends Enum<E>> E wordOr(String field, E byDefault) {
        return requireNonNullElse(word(field, byDefault.getDeclaringClass()), byDefault);
    }

    /** What the fragment of the same name asks for: a reference and days. */
    public ListFilter listFilter() {
        Days days = days();
        return new ListFilter(text("reference"), days.start(), days.end());
    }

    public Days days() {
        return new Days(read("from", Days::parse), read("through", Days::parse));
    }

    /** Takes an amount as the pages show it. Without the decimal point a comma could mean either, and is refused. */
    public static BigDecimal parseAmount(String text) {
        if (UNCLEAR.matcher(text).matches()) {
            throw Refusal.malformed(
                    "The comma in " + Refusal.quote(text)
                            + " is unclear. Leave out those between thousands, and use a point for decimals, as in 1500 or 1.50.");
        }
        return Decimals.parse(GROUPED.matcher(text).matches() ? text.replace(",", "") : text);
    }

    /** Does what the form asks. If that is refused, shows its page again with the reason and all that was typed. */
    public ModelAndView submit(Supplier<ModelAndView> action, Supplier<ModelAndView> page) {
        try {
            return action.get();
        } catch (Refusal | StoreFault failure) {
            Refusal refusal = Failures.explain(failure);
            if (refusal.code() == Code.IDEMPOTENCY_MISMATCH) {
                refusal = new Refusal(
                        refusal.code(),
                        "This form was already sent with other values, and those took effect."
                                + " Check the result, and send it again only if you mean to do both.");
            } else if (failure instanceof StoreFault) {
                visit.keepToken();
            }
            return Screen.refused(page.get(), refusal);
        }
    }

    /** An amount for a notice, as the pages show it. */
    public String money(BigDecimal amount, String asset) {
        return fineAssets.formats().money(amount, asset);
    }

    /** Goes to a page that says what was done. */
    public ModelAndView done(String path, String notice) {
        visit.leaveNotice(notice);
        return Screen.redirect(path);
    }
}
