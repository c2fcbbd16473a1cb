// A part of the program that measures memory for the suite `builds`. It is not a module of the benchmark itself.

/// The heap bytes of a stream that has given all the tokens it can, and waits for its next chunk.
///
/// This is the mean of many streams, so that buffers which a thread shares among them count little.
fn idle_stream_heap(chunk_len: usize) -> usize {
    const STREAMS: usize = 1000;
    let chunk = "static int total = count(items) + 12; /* so far */\n".repeat(chunk_len);
    let mut streams = Vec::with_capacity(STREAMS);
    let before = heap::live();
    for _ in 0..STREAMS {
        let mut stream = lexgen_runtime::Stream::<Token>::new();
        stream.push(&chunk[..chunk_len]).expect("the stream is open");
        assert!(stream.tokens().count() > 0);
        streams.push(stream);
    }
    (heap::live() - before) / STREAMS
}
