"""From a path or a stream to bytes and text, whatever they are packed in."""
