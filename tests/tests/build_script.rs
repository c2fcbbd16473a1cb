//! What `lexgen_core::build` writes and refuses. `.ci/packages` runs it under cargo.

use std::path::Path;
use std::{env, fs};

use lexgen_core::build;

/// One test, since it sets the environment.
#[test]
fn output_and_refusals() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("build_script");
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(folder.join("other")).unwrap();
    let (grammar, namesake) = (folder.join("tokens.lexgen"), folder.join("other/tokens.lexgen"));
    for path in [&grammar, &namesake] {
        fs::write(path, r#"enum Token; Int(u64) = r"[0-9]+" => parse_int;"#).unwrap();
    }
    let refusal = |path: &Path| build(path).unwrap_err().to_string();

    // SAFETY: no other thread of this test program reads the environment.
    unsafe { env::remove_var("OUT_DIR") };
    assert!(refusal(&grammar).contains("call `lexgen_core::build` from a build script"));

    // SAFETY: as above.
    unsafe { env::set_var("OUT_DIR", folder.join("out")) };
    assert!(refusal(&grammar).starts_with("error: cannot write "));

    fs::create_dir(folder.join("out")).unwrap();
    build(&grammar).unwrap();
    let code = fs::read_to_string(folder.join("out/tokens.rs")).unwrap();
    // The compiler shows this line for a mistake in the action.
    let line = code.lines().find(|line| line.contains("parse_int")).unwrap();
    assert!(line.contains("u64") && line.len() < 250, "{line}");

    assert!(refusal(&namesake).ends_with("tokens.rs; rename one"));
}
