// The smallest useful program on cobra and viper, built to be weighed.
package main

import (
	"fmt"
	"log"

	"github.com/spf13/cobra"
	"github.com/spf13/viper"
)

func main() {
	cmd := &cobra.Command{Use: "app", Run: func(*cobra.Command, []string) {
		fmt.Println(viper.GetInt("port"), viper.GetString("name"))
	}}
	cmd.Flags().Int("port", 0, "port")
	cmd.Flags().String("name", "", "name")
	if err := viper.BindPFlags(cmd.Flags()); err != nil {
		log.Fatal(err)
	}
	if err := cmd.Execute(); err != nil {
		log.Fatal(err)
	}
}
