package prorata.simulation;

import tools.jackson.databind.node.ObjectNode;

/** The model's copy of a resource. */
abstract class Thing {
    /** Where it can be read, or null if it cannot. */
    final String collection;

    /** Given by the server, once the thing exists. */
    String id;

    Thing(String collection) {
        this.collection = collection;
    }

    static Thing unchanging(String collection, ObjectNode fields) {
        return new Thing(collection) {
            @Override
            ObjectNode expected() {
                return fields;
            }
        };
    }

    /** What the server must say of it now. */
    abstract ObjectNode expected();

    String path() {
        return collection + "/" + id;
    }
}
