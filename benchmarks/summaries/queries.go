package summaries

import "fmt"

// queries returns UOBM's first fourteen queries. The fifteenth asks for people
// with three hobbies, which DL-Lite cannot say.
func queries() []string {
	university, department := universityIRI(0), departmentIRI(0, 0)
	professor := member(department, "FullProfessor", 0)
	ask := func(variables, patterns string, constant ...any) string {
		return fmt.Sprintf("PREFIX : <%s>\nSELECT DISTINCT %s { %s }", namespace, variables, fmt.Sprintf(patterns, constant...))
	}
	return []string{
		ask("?x", "?x a :UndergraduateStudent ; :takesCourse %s", member(department, "Course", 0)),
		ask("?x", "?x a :Employee"),
		ask("?x", "?x a :Student ; :isMemberOf %s", department),
		ask("?x ?y", "?x a :Publication ; :publicationAuthor ?y . ?y a :Faculty ; :isMemberOf %s", department),
		ask("?x", "?x a :ResearchGroup ; :subOrganizationOf %s", university),
		ask("?x", "?x a :Person . %s :hasAlumnus ?x", university),
		ask("?x", "?x a :Person ; :hasSameHomeTownWith %s", professor),
		ask("?x", "?x a :SportsLover . %s :hasMember ?x", department),
		ask("?x ?y ?z", "?x a :GraduateCourse ; :isTaughtBy ?y . ?y :isMemberOf ?z . ?z :subOrganizationOf %s", university),
		ask("?x", "?x :isFriendOf %s", professor),
		ask("?x ?y ?z", "?x a :Person ; :like ?y . ?z a :Chair ; :isHeadOf %s ; :like ?y", department),
		ask("?x ?y", "?x a :Student ; :takesCourse ?y . ?y :isTaughtBy %s", professor),
		ask("?x", "?x a :PeopleWithHobby ; :isMemberOf %s", department),
		ask("?x ?y", "?x a :Woman, :Student ; :isMemberOf ?y . ?y :subOrganizationOf %s", university),
	}
}
