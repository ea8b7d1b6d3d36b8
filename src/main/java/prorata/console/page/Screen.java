package prorata.console.page;

import jakarta.servlet.http.HttpServletResponse;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.servlet.ModelAndView;
import prorata.refusal.Refusal;

/** The answers that a page's handler gives. */
public final class Screen {
    static final String FORMATS = "show";

    private Screen() {}

    /** The template sees the record as {@code page}, beside {@code visit}, {@code show}, {@code to} and {@code where}. */
    public static ModelAndView of(String template, Record page) {
        return new ModelAndView(template)
                .addObject("page", page)
                .addObject(FORMATS, Formats.SHOW)
                .addObject("to", Links.TO)
                .addObject("where", Destinations.WHERE);
    }

    /** The location stays relative, so it is right behind any proxy. */
    public static ModelAndView redirect(String path) {
        return new ModelAndView((model, request, response) -> {
            response.setStatus(HttpServletResponse.SC_SEE_OTHER);
            response.setHeader(HttpHeaders.LOCATION, path);
        });
    }

    public static ModelAndView refused(ModelAndView page, Refusal refusal) {
        page.setStatus(HttpStatus.valueOf(refusal.code().status()));
        return page.addObject("refusal", refusal.detail());
    }
}
