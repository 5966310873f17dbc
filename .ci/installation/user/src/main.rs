mod sums {
    include!(concat!(env!("OUT_DIR"), "/sums.rs"));
}

fn main() {
    println!("{}", sums::parse("10 + -(1 + 3)").unwrap());
    println!("{}", sums::parse("1 + + 2").unwrap_err());
    println!("{} errors", sums::tree::parse("1 2 + 3 + 4 + 5 + 6 + 7 8").errors().len());
}
