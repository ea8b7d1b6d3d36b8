package prorata.console.file;

import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Days;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.intake.matching.MatchLine;
import prorata.intake.matching.MatchLine.MatchStatus;
import prorata.intake.matching.MatchOptions;
import prorata.intake.matching.StatementMatch;
import prorata.intake.matching.StatementMatches;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.value.Words;

@Controller
@RequestMapping("/matches")
class MatchPages {
    record MatchList(Page<StatementMatch> matches) {}

    record MatchPage(StatementMatch match, Page<MatchLine> lines, List<String> states) {}

    private final Store store;
    private final StatementMatches matches;
    private final KeptFiles files;

    MatchPages(Store store, StatementMatches matches, KeptFiles files) {
        this.store = store;
        this.matches = matches;
        this.files = files;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView matchesPage(Paging paging) {
        return Screen.of("files/matches", new MatchList(store.read(view -> matches.list(view, paging.newestFirst()))));
    }

    @PostMapping
    @Requires(Scope.IMPORT)
    ModelAndView uploadStatement(Caller caller, Form form, @RequestParam MultipartFile file, Paging paging) {
        return form.submit(
                () -> Screen.redirect("/matches/new/" + files.keep(caller, file)), () -> matchesPage(paging));
    }

    @GetMapping("/new/{id}")
    @Requires(Scope.IMPORT)
    ModelAndView matchMappingPage(Caller caller, Form form, @PathVariable String id) {
        return files.with(
                caller,
                id,
                (file, upload) -> page(Mapping.of(file, upload, Fields.ofMatch(), new Answers(Map.of()))
                        .withGuesses()));
    }

    @PostMapping("/new/{id}")
    @Requires(Scope.IMPORT)
    ModelAndView match(Caller caller, Form form, @PathVariable String id) {
        return files.with(caller, id, (file, upload) -> {
            Mapping mapping = Mapping.of(file, upload, Fields.ofMatch(), Answers.typedIn(form));
            return form.submit(() -> OptionWords.plainly(() -> compare(form, mapping, upload)), () -> page(mapping));
        });
    }

    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ModelAndView matchPage(@PathVariable Id id, Form form, Paging paging) {
        return Screen.of(
                        "files/match",
                        store.read(view -> new MatchPage(
                                matches.get(view, id),
                                matches.lines(view, id, form.word("state", MatchStatus.class), paging),
                                Words.all(MatchStatus.class))))
                .addObject("words", OptionWords.WORDS);
    }

    private ModelAndView compare(Form form, Mapping mapping, Upload upload) {
        MatchOptions given = MatchOptions.take(mapping.options(form.text("rule")));
        Days days = form.days();
        MatchOptions options = new MatchOptions(given.rule(), days.start(), days.end(), given.file());
        return Screen.redirect("/matches/"
                + matches.match(form.call(), upload, options).value().id());
    }

    private static ModelAndView page(Mapping mapping) {
        return Screen.of("files/match-mapping", mapping).addObject("words", OptionWords.WORDS);
    }
}
