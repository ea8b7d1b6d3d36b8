package prorata.console.signin;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.regex.Pattern;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Cookies;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.platform.access.Open;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.web.Addresses;

@Controller
@ConditionalOnWebApplication
class SignInPages {
    static final String PATH = "/sign-in";
    /** A path of this site. Browsers take two slashes, or a backslash, as the start of another host. */
    private static final Pattern LOCAL = Pattern.compile("/(?!/)[A-Za-z0-9._~%/?&=+:*-]*");

    record SignInPage(String next, List<DemoGuests.Guest> guests) {}

    private final ConsoleSessions sessions;
    private final DemoGuests demo;

    SignInPages(ConsoleSessions sessions, DemoGuests demo) {
        this.sessions = sessions;
        this.demo = demo;
    }

    @GetMapping(PATH)
    @Open
    ModelAndView signInPage(Form form, HttpServletRequest request) {
        boolean local = Addresses.of(request.getRemoteAddr()).isLoopbackAddress();
        return Screen.of("sign-in", new SignInPage(next(form), local ? demo.guests() : List.of()));
    }

    @PostMapping(PATH)
    @Open
    ModelAndView signIn(Form form, HttpServletRequest request, HttpServletResponse response) {
        return form.submit(
                () -> {
                    // Always a new secret: one that was planted in the browser beforehand is worth nothing.
                    String secret = sessions.open(form.required("key"));
                    Cookies.SESSION.read(request).ifPresent(sessions::close);
                    Cookies.SESSION.set(response, secret);
                    return Screen.redirect(next(form));
                },
                () -> signInPage(form, request));
    }

    @PostMapping("/sign-out")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView signOut(HttpServletRequest request, HttpServletResponse response) {
        Cookies.SESSION.read(request).ifPresent(sessions::close);
        Cookies.SESSION.clear(response);
        return Screen.redirect(PATH);
    }

    private static String next(Form form) {
        String next = form.text("next");
        return next != null && LOCAL.matcher(next).matches() ? next : "/";
    }
}
