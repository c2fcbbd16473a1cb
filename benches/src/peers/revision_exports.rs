// What the library of another revision exports. This is not a module of the benchmark itself.

/// The lexers of `speed`, each under the name of its grammar.
macro_rules! export_plain {
    ($($module:ident),*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $module(job: &consumer::Job) -> u64 {
            consume!(job, plain::$module::Token::lexer)
        }
    )*};
}
export_plain!(c, json, rust);

/// The lexers of `workloads`, under names such as `xml_run`.
macro_rules! export_workloads {
    ($($module:ident::$function:ident),* $(,)?) => {$(
        const _: () = {
            #[unsafe(export_name = concat!(stringify!($module), "_", stringify!($function)))]
            extern "C" fn run(job: &consumer::Job) -> u64 {
                // The compiler does not know the engine in the benchmark either.
                lexers::$module::$function(job, std::hint::black_box(lexgen_runtime::internal::Engine::Auto))
            }
        };
    )*};
}
export_workloads!(
    actions::run,
    context::run,
    javascript::run,
    nested::run,
    payloads::cloning,
    payloads::peeking,
    payloads::run,
    rare::run,
    shell::run,
    sql::run,
    steered::alternating,
    steered::staying,
    strings::run,
    titles::run,
    triples::run,
    until::run,
    words::run,
    xml::run,
);
