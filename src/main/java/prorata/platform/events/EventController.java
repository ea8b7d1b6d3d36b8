package prorata.platform.events;

import io.swagger.v3.oas.annotations.Operation;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.web.Api;

@RestController
@RequestMapping(Api.V1 + "/events")
class EventController {
    private final Store store;
    private final Events events;

    EventController(Store store, Events events) {
        this.store = store;
        this.events = events;
    }

    @Operation(summary = "List events in commit order; to poll, pass the last id seen as after")
    @GetMapping
    @Requires(Scope.READ)
    Page<Event> listEvents(@RequestParam @Nullable Id after, Paging paging) {
        return store.browse(view -> events.list(view, after, paging));
    }

    @Operation(summary = "Get an event")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Event getEvent(@PathVariable Id id) {
        return store.read(view -> events.get(view, id));
    }
}
