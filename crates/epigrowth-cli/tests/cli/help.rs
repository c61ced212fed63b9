use crate::Folder;

#[test]
fn every_command_shows_examples_and_is_completed() {
    let folder = Folder::new();
    let help = folder.line("--help").text();
    let script = folder.line("completions bash").text();
    let listed = help
        .lines()
        .skip_while(|&line| line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let commands: Vec<&str> = commands.filter(|&name| !["", "help"].contains(&name)).collect();
    assert_eq!(commands.len(), 12);
    for command in commands {
        let own = folder.line(&format!("{command} --help")).text();
        let examples = own.split_once("Examples:").map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("epigrowth {command}")), "{command}");
        assert!(script.contains(&format!("epigrowth,{command})")), "{command}");
    }
}
