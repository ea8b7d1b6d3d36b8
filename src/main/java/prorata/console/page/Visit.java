package prorata.console.page;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.value.Secrets;
import prorata.platform.value.Words;

/** One request for a page, as templates see it: who is asking, and what they typed. */
public final class Visit {
    private static final String TOKEN = "token";
    private static final String ATTRIBUTE = "visit";
    private static final int LONGEST_NOTICE = 600;

    private final HttpServletRequest request;
    private final HttpServletResponse response;
    private final @Nullable Caller caller;
    private final boolean demo;
    private final Seal tokens;
    private final Seal notices;
    private String token;

    private Visit(
            HttpServletRequest request,
            HttpServletResponse response,
            String secret,
            @Nullable Caller caller,
            boolean demo) {
        this.request = request;
        this.response = response;
        this.caller = caller;
        this.demo = demo;
        this.tokens = new Seal(secret, "form");
        this.notices = new Seal(secret, "notice");
        this.token = tokens.close(Secrets.token());
    }

    public static void begin(
            HttpServletRequest request,
            HttpServletResponse response,
            String secret,
            @Nullable Caller caller,
            boolean demo) {
        request.setAttribute(ATTRIBUTE, new Visit(request, response, secret, caller, demo));
    }

    /** Empty for a request that is not the console's. */
    static Optional<Visit> of(HttpServletRequest request) {
        return Optional.ofNullable((Visit) request.getAttribute(ATTRIBUTE));
    }

    public @Nullable Caller caller() {
        return caller;
    }

    public boolean isDemo() {
        return demo;
    }

    public boolean can(String scope) {
        return caller != null && caller.has(Words.parse(Scope.class, scope));
    }

    /** For every form on this page. */
    public String token() {
        return token;
    }

    public String path() {
        return request.getRequestURI();
    }

    public boolean isUnder(String path) {
        return path().equals(path) || path().startsWith(path + "/");
    }

    public boolean isPost() {
        return request.getMethod().equals("POST");
    }

    /** Whether this page is the answer to the form with that action. */
    public boolean sent(@Nullable String action) {
        return isPost() && path().equals(action);
    }

    /** What a field shows: what was typed into it, if its form has come back, and otherwise its starting value. */
    public String typed(@Nullable String action, String field, @Nullable Object start) {
        return sent(action) ? requireNonNullElse(request.getParameter(field), "") : Objects.toString(start, "");
    }

    public boolean ticked(String action, String field, String value) {
        String[] values = request.getParameterValues(field);
        return sent(action) && values != null && List.of(values).contains(value);
    }

    /** A filter of this list. */
    public String asked(String parameter) {
        return isPost() ? "" : requireNonNullElse(request.getParameter(parameter), "");
    }

    /** Gives the notice once. */
    public @Nullable String takeNotice() {
        Optional<String> sealed = Cookies.NOTICE.read(request);
        if (sealed.isPresent()) {
            Cookies.NOTICE.clear(response);
        }
        return sealed.flatMap(notices::open).orElse(null);
    }

    void leaveNotice(String notice) {
        Cookies.NOTICE.set(
                response,
                notices.close(notice.length() > LONGEST_NOTICE ? notice.substring(0, LONGEST_NOTICE) + "…" : notice));
    }

    boolean hasValidToken() {
        return tokens.open(sentToken()).isPresent();
    }

    String sentToken() {
        return requireNonNullElse(request.getParameter(TOKEN), "");
    }

    /** A form that is sent again after a fault may already have taken effect, so it must keep its idempotency key. */
    void keepToken() {
        token = sentToken();
    }
}
