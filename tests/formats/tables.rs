//! Tables as people type them and as programs save them.

use fairway::design::Units;
use glam::dvec3;

use crate::{error, read};

#[test]
fn decorated_rows_and_headers_give_the_same_points() {
    for (text, units, warns) in [
        ("0,1,2 // start\n3,4,5# end", Units::None, false),
        ("0, 1, 2;\n3, 4, 5;", Units::None, false),
        ("{0, 1, 2}\n(3, 4, 5),", Units::None, false),
        ("Point 1,0,1,2\nPoint 2,3,4,5", Units::None, false),
        ("# id x y z\n1 0 1 2\n2 3 4 5", Units::None, false),
        ("#,name,z,y,x\n1,a,2,1,0\n2,b,5,4,3", Units::None, false),
        ("% Y [mm], X [mm], Z [mm]\n1,0,2\n4,3,5", Units::Mm, false),
        ("PosY,PosX,PosZ\n1,0,2\n4,3,5", Units::None, false),
        ("x (inches),y (inches),z (inches)\n0,1,2\n3,4,5", Units::In, false),
        ("x_m,y_m,z_m\n0,1,2\n3,4,5", Units::M, false),
        ("x [cm] y [cm] z [cm]\n0 1 2\n3 4 5", Units::Cm, false),
        ("Profile,2024,3\nx,y,z\n[mm],[mm],[mm]\n0,1,2\n3,4,5", Units::Mm, false),
        ("x [um],y [um],z [um]\n0,1,2\n3,4,5", Units::None, true),
        ("Hood profile left\n0 1 2\n3 4 5", Units::None, true),
        ("Section 3 of 12\n0 1 2\n3 4 5", Units::None, true),
        ("name,x,y,z\n#1,9,9,9\nb,0,1,2\nc,3,4,5", Units::None, true),
    ] {
        let opened = read("a.csv", text);
        let points = opened.document.paths[0].segments[0].points();
        assert_eq!(points, [dvec3(0.0, 1.0, 2.0), dvec3(3.0, 4.0, 5.0)], "{text}");
        assert_eq!((opened.document.units, !opened.warnings.is_empty()), (units, warns), "{text}");
    }
    assert!(
        read("a.csv", "1,0,0,5\n2,1,1,5\n3,2,1,5\n4,3,0,5").warnings[0]
            .contains("numbers the rows")
    );
}

#[test]
fn what_has_two_readings_is_refused() {
    for (text, cause) in [
        ("0,0,5mm\n1,1,6mm", "line 1: \"5mm\" is not a number"),
        ("P0: 0, 1, 2\nP1: 3, 4, 5", "line 1: \"P0: 0\" is not a number"),
        ("x\ty\n999.5\t1\n1,200\t2", "line 3: the numbers have both"),
        ("0,0\n#DIV/0!,1\n2,1", "line 2: \"#DIV/0!\" is not a number"),
        ("x [um],y [mm]\n0,0\n1,1", "different units"),
    ] {
        assert!(error("a.csv", text).contains(cause), "{}", error("a.csv", text));
    }
}
