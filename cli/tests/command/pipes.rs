use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::support::{Folder, PROGRAM, run};

/// Starts the program with every signal's default action, even if the tests ignore some.
fn start(folder: &Folder, arguments: &str) -> Child {
    start_with(folder, cfg!(target_os = "linux").then_some("--default-signal"), arguments)
}

fn start_with(folder: &Folder, env_option: Option<&str>, arguments: &str) -> Child {
    let mut command = Command::new("env");
    command
        .args(env_option)
        .arg(PROGRAM)
        .args(arguments.split_whitespace())
        .current_dir(folder.0.path());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -s {signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

fn wait_for_draft(folder: &Folder, bytes: u64) {
    let is_draft = |name: &String| {
        name.starts_with('.') && folder.0.path().join(name).metadata().unwrap().len() >= bytes
    };
    while !folder.files().iter().any(is_draft) {
        std::thread::sleep(Duration::from_millis(2));
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new();
    let line = "treerank list trees n=30 --to edges | treerank rank trees | treerank unrank --to sparse6 | treerank convert trees | head -n 3";
    folder.shell(line).gives(&run("list trees n=30 --end 3", "").output());
    let mut child = start(&folder, "list trees n=30");
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn an_answer_does_not_wait_for_the_next_question() {
    let folder = Folder::new();
    for (command, question, answer) in [
        ("rank trees n=3 --from parents --bare", "-1 2 0\n", "2"),
        ("unrank trees n=3", "2\n", "-1 2 0"),
    ] {
        let mut child = start(&folder, command);
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        for _ in 0..3 {
            child.stdin.as_ref().unwrap().write_all(question.as_bytes()).unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), answer);
        }
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_full_disk_is_reported() {
    let folder = Folder::new().with("kept", "old");
    folder
        .shell("ulimit -f 8; treerank list trees n=8 -o kept")
        .expect_refusal(&["kept", "cannot write"]);
    assert_eq!((folder.read("kept"), folder.files().len()), ("old".into(), 1));
    #[cfg(target_os = "linux")]
    for line in
        ["list trees n=30 >/dev/full", "count trees n=3 >/dev/full", "list trees n=3 -o /dev/full"]
    {
        folder.shell(&format!("treerank {line}")).expect_refusal(&["No space left"]);
    }
}

#[test]
fn an_output_file_changes_only_on_success() {
    let folder = Folder::new().with("kept", "old");
    let bad = "-1 0 0\n".repeat(100_000) + "-1 -1 0\n";
    folder.run("rank trees -o kept", &bad).expect_refusal(&["line 100001"]);
    folder.run("rank trees -o new", &bad).expect_refusal(&[]);
    assert_eq!((folder.read("kept"), folder.files()), ("old".into(), vec!["kept".into()]));

    folder.shell("chmod 600 kept; ln -s kept link; treerank list trees n=3 -o link").gives("");
    folder.run("rank trees --bare -i kept -o kept", "").gives("");
    let path = |name| folder.0.path().join(name);
    assert_eq!(folder.read("link"), "0\n1\n2\n");
    assert!(path("link").is_symlink());
    assert_eq!(path("kept").metadata().unwrap().permissions().mode() & 0o777, 0o600);
    folder.run("count trees n=3 -o absent/count", "").expect_refusal(&["absent/count"]);
}

#[test]
fn an_output_file_keeps_its_links_and_its_owner() {
    let folder = Folder::new();
    for old in ["old", "longer than the new text"] {
        let script =
            format!("rm -f a b; echo {old} >a; ln a b; treerank list trees n=3 --end 2 -o a");
        folder.shell(&script).gives("");
        folder.run("rank trees -o a", "-1 0 0\n-1 -1 0\n").expect_refusal(&[]);
        assert_eq!(
            (folder.read("b"), folder.files().len()),
            (run("list trees n=3 --end 2", "").output(), 2)
        );
    }
    // Only root can give a file away. Anyone else checks that their own stays theirs.
    let folder = folder.with("theirs", "old");
    let path = folder.0.path().join("theirs");
    let _ = std::os::unix::fs::chown(&path, Some(12345), Some(12345));
    let owner = || path.metadata().map(|facts| (facts.uid(), facts.gid())).unwrap();
    let before = owner();
    folder.run("count trees n=3 -o theirs", "").gives("");
    assert_eq!((owner(), folder.read("theirs")), (before, "3\n".into()));
}

#[cfg(target_os = "linux")]
#[test]
fn an_output_file_may_be_in_a_folder_that_is_not_writable() {
    let folder = Folder::new();
    // Without its capabilities, root is bound by permissions too.
    let plain = "$(test $(id -u) = 0 && echo setpriv --bounding-set=-all --inh-caps=-all)";
    let count = |file| {
        format!(
            "mkdir -p in; echo old text >in/kept; chmod 555 in; {plain} \"$PROGRAM\" count trees n=3 -o in/{file}; status=$?; chmod 755 in; exit $status"
        )
    };
    folder.shell(&count("new")).expect_refusal(&["in/new", "Permission denied"]);
    folder.shell(&count("kept")).gives("");
    assert_eq!(folder.read("in/kept"), "3\n");
}

#[test]
fn a_link_to_standard_output_is_standard_output() {
    let folder = Folder::new().with("log", "old\n");
    folder
        .shell("ln -s /dev/stdout out; ln -s out link; treerank count trees n=3 -o link >>log")
        .gives("");
    assert_eq!(folder.read("log"), "old\n3\n");
    folder.shell("{ echo a; treerank count trees n=3 -o /dev/stdout; echo b; } >log").gives("");
    folder.shell("ln -s /dev/fd fd; treerank count trees n=4 -o fd/3 3>>log").gives("");
    assert_eq!(folder.read("log"), "a\n3\nb\n16\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_hangup_or_a_time_limit_is_fatal_after_cleaning_up() {
    use std::os::unix::process::ExitStatusExt;
    for (name, number) in [("HUP", 1), ("XCPU", 24), ("USR1", 10)] {
        for (job, bytes) in [("rank trees", 0), ("list trees n=14", 1)] {
            let folder = Folder::new();
            let mut command = Command::new("sh");
            let script = format!("ulimit -c 0; exec env --default-signal \"$0\" {job} -o out");
            command.args(["-c", &script, PROGRAM]).current_dir(folder.0.path());
            let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
            let _open = child.stdin.take();
            wait_for_draft(&folder, bytes);
            send(name, &child);
            let output = child.wait_with_output().unwrap();
            assert_eq!(
                (output.status.signal(), folder.files().len() as u64),
                (Some(number), bytes)
            );
            if bytes > 0 {
                let resume = format!("--start {}\n", folder.read("out").lines().count());
                assert!(String::from_utf8(output.stderr).unwrap().ends_with(&resume));
            }
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = Folder::new();
    let mut child =
        start_with(&folder, Some("--ignore-signal=INT,HUP,TERM"), "rank trees --bare -o ranks");
    wait_for_draft(&folder, 0);
    ["INT", "HUP", "TERM"].into_iter().for_each(|signal| send(signal, &child));
    child.stdin.take().unwrap().write_all(b"-1 2 0\n").unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(folder.read("ranks"), "2\n");
}

/// `script` gives the loop a terminal, and types its own input there.
#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_at_a_terminal_stops_a_shell_loop() {
    for (job, bytes, files) in [("rank trees", 0, 0), ("list trees n=14", 1, 1)] {
        let folder = Folder::new();
        let script = format!(
            "for i in 1 2; do test $i = 1 || exec touch went-on; \"$PROGRAM\" {job} -o out; done"
        );
        let mut command = Command::new("env");
        command.args([
            "--default-signal",
            "SHELL=/bin/bash",
            "script",
            "-qec",
            &script,
            "/dev/null",
        ]);
        command.env("PROGRAM", PROGRAM).current_dir(folder.0.path());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn().unwrap();
        let mut keyboard = child.stdin.take().unwrap();
        wait_for_draft(&folder, bytes);
        keyboard.write_all(b"\x03").unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert_eq!(folder.files(), ["out"][..files]);
    }
}

#[test]
fn an_interrupted_listing_says_where_to_resume() {
    let job = "list trees n=14 --shard 1/3";
    let first = 14u64.pow(12) / 3;
    let folder = Folder::new();
    for is_to_file in [false, true] {
        let mut child =
            start(&folder, &format!("{job} {}", if is_to_file { "-o part" } else { "" }));
        let mut start = [0];
        if is_to_file {
            wait_for_draft(&folder, 1)
        } else {
            child.stdout.as_mut().unwrap().read_exact(&mut start).unwrap()
        }
        send("INT", &child);
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(130));
        let text = if is_to_file {
            folder.read("part")
        } else {
            String::from_utf8([&start, &output.stdout[..]].concat()).unwrap()
        };
        let next = first + text.lines().count() as u64;
        assert!(String::from_utf8(output.stderr).unwrap().ends_with(&format!("--start {next}\n")));
        assert!(
            text.ends_with(&run(&format!("{job} --start {} --end {next}", next - 1), "").output())
        );
    }
}

#[test]
fn any_other_interrupted_job_leaves_no_file() {
    let folder = Folder::new();
    let mut child = start(&folder, "rank trees -o ranks");
    let _open = child.stdin.take();
    wait_for_draft(&folder, 0);
    send("INT", &child);
    assert_eq!((child.wait().unwrap().code(), folder.files()), (Some(130), Vec::new()));
}
